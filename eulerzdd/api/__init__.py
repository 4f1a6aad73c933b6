"""The public functions, by question: counts, sets, estimates and single routes."""
