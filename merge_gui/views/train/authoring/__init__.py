"""The dialog in which an instructor makes or adapts an exercise."""
