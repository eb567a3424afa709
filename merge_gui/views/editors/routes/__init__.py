"""The editor of the routes and their delay schemes."""
