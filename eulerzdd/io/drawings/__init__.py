"""Drawings: reads and writes SVG, and finds where lines meet."""
