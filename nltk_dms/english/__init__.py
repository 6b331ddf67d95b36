"""The shipped English model and its card."""
