"""The tokeniser in Python: the specification of the kernel, which gives identical results.

A text goes through these steps, one module each::

    sketch      each character becomes a stand-in, and invisible ones are left out
    passages    the sketch is cut at places that no rule looks across
    layout      line breaks that end a sentence are marked, and placeholders are masked
    sentences   rules and a small model judge the `gaps` between words, the model by their `clues`
    words       each sentence is cut into words, or into NLTK's words by `treebank`
"""
