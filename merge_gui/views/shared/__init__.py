"""Widgets and styles that several workspaces use."""
