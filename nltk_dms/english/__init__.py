"""The shipped English model, its card, and the functions that use it."""
