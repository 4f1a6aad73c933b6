"""The walk on pairings: searches, estimates and samples, at any width."""
