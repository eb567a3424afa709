"""General widgets, such as fields, cards and tabs, and the theme. None is about aircraft."""
