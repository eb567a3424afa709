"""The `mergepoint` command line: its entry point, its commands, and the options they share."""
