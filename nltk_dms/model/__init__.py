"""Models as plain, immutable data, and their file format."""
