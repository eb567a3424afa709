"""The open document, and the work that runs beside the window."""
