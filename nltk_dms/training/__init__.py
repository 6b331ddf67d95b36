"""From documents to models."""
