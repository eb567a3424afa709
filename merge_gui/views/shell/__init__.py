"""The main window: its actions, its files and its workspaces."""
