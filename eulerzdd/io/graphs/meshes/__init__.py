"""Meshes: the files, and the graph and rotation of their faces and lines."""
