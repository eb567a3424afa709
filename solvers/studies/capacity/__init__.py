"""How much traffic a system of delay schemes can merge, by Monte Carlo."""
