"""The Capacity workspace, which estimates how much traffic an airspace design can take."""
