"""The editor of the merge points, their legs, and the routes' branches into them."""
