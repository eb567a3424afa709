"""The window's file handling: opening and saving the document, exports, and the settings."""
