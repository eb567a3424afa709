"""The simulation of one run: an arrival manager plans slots, which are flown with errors."""
