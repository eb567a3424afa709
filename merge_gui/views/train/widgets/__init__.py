"""Small widgets and layout helpers that the pages of Train share."""
