"""The landscape: a heat map of the total cost as two aircraft move and the others stay fixed."""
