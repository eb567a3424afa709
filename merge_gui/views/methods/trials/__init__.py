"""The Many flows and Many starts tabs, which test the methods over many random runs."""
