"""The system of Mori et al., whole: segmenter, tagger and reranker.

*Pointwise* means that each gap or word is decided from the text alone, never from a neighbouring
decision. The folders are the stages of the rest of the package, and each imports only from those
before it: `model`, `decoding` (whose segmenter is compiled in `kernel`), `training`, `taggers`.
"""
