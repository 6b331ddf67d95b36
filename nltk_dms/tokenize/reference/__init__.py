"""The tokeniser in Python: the specification of the kernel, which gives identical results.

A text goes through these steps::

    alphabet.classify   each character becomes its class, and invisible ones are left out
    layout              the text is cut into blocks, and line breaks that end a sentence are marked
    sentences           each gap after a mark is judged, by `rules` or else by a model's `features`
    words               each sentence is cut into words, or into NLTK's words by `treebank`
"""
