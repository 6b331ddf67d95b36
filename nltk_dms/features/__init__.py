"""What a model sees of a sentence: word forms, word tables and templates over them."""
