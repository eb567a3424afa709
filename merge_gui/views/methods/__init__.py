"""Methods: the paper's methods beside the proved optimum."""
