"""The exact method: a proved optimum for any penalty."""
