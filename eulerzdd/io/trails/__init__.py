"""Trails to and from text."""
