"""A model and a few labels to a new model."""
