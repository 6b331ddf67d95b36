"""`nltk-dms info`: `model` and `corpus` gather the facts, and `listing` sets them out."""
