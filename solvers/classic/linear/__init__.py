"""The methods built on a linear programme: section 2.1 of the paper by Spiridonov and Kumkov."""
