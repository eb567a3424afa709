"""The plots that several workspaces show, and the building blocks of all plots."""
