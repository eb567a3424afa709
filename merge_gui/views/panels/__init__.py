"""Base classes for the widgets that follow the document, and the schedule's status banner."""
