"""Mori et al.'s segmenter, pointwise tagger and reranker, behind NLTK's interfaces."""
