"""Graph files, trail output and saved sets."""
