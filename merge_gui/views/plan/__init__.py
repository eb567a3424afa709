"""The Plan workspace, where the user edits the traffic and sees its schedule."""
