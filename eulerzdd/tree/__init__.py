"""Counts by tables on a tree decomposition, for graphs that are nearly trees."""
