"""What the user sees: a folder for each workspace, and the widgets that they share."""
