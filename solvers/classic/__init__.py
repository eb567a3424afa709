"""The methods of the paper by Spiridonov and Kumkov."""
