"""Plotting: the strokes of a pen, with little turning and little travel between them."""
