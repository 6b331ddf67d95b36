"""The system of Mori et al., whole: segmenter, tagger and reranker."""
