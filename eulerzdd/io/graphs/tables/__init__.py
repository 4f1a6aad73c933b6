"""Graphs written as rows of cells. Each module recognises one shape, and reads it."""
