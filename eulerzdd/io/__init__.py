"""Reads and writes files: graphs, maps, drawings, trails, sequences and saved sets."""
