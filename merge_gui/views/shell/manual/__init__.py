"""Help ▸ Manual: a viewer for the Markdown pages that come with the program."""
