"""Training Mori et al.'s segmenter, pointwise tagger and reranker."""
