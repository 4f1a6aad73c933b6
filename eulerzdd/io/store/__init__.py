"""Saved sets and checkpoints."""
