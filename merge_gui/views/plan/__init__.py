"""The Plan workspace: edit the traffic and watch the safe schedule follow."""
