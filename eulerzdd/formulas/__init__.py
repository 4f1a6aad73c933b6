"""Counting circuits by formula: BEST for directed graphs, and its sum over orientations."""
