"""Text handling for all formats: decoding, tables, values, and names that are safe to print."""
