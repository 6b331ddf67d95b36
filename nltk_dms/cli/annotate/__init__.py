"""The terminal side of `nltk-dms annotate`."""
