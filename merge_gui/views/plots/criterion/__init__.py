"""The criterion panel, in which the user chooses a criterion and shapes its penalty curve."""
