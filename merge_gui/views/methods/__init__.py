"""The Methods workspace, which compares the paper's methods with the proved optimum."""
