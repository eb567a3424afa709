"""The main window, with its menus, toolbar, status bar and file handling."""
