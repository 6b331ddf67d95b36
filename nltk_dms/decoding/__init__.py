"""From a model and a sentence to tags: the Python reference, and the kernel that mirrors it."""
