"""From bytes to the cells of a table, and from values to safe words."""
