"""The ready-made taggers, each as a function from lists of tokens to lists of pairs.

Install the peers with:

    pip install fastnltk spacy "spacy-curated-transformers<1"
    python -m spacy download en_core_web_sm    # and en_core_web_lg, en_core_web_trf

If SPACY_MODELS names a folder, spaCy's model packages are looked for there too.
"""

import os
import sys

from tests.benchmarks.common import nltk_data

_SPACY_TAGGING = {"tok2vec", "transformer", "tagger", "attribute_ruler"}


def ours():
    """This package's English model."""
    import nltk_dms

    return nltk_dms.pos_tag_sents


def nltk():
    """NLTK's averaged perceptron."""
    os.environ["NLTK_DATA"] = str(nltk_data())
    import nltk

    nltk.data.path.append(str(nltk_data()))
    return nltk.PerceptronTagger().tag_sents


def fastnltk():
    """fastnltk's port of that perceptron."""
    nltk()  # It reads NLTK's model.
    import fastnltk

    return fastnltk.pos_tag_sents


def spacy(size="sm", upos=False):
    """One of spaCy's models. For Penn tags, only the parts that tagging needs run.

    Its rules for UPOS tags read the parse, so for those the parser runs too.
    """
    import spacy
    from spacy.tokens import Doc

    if os.environ.get("SPACY_MODELS"):
        sys.path.append(os.environ["SPACY_MODELS"])
    nlp = spacy.load(f"en_core_web_{size}")
    needed = _SPACY_TAGGING | {"parser"} if upos else _SPACY_TAGGING
    nlp.select_pipes(enable=[name for name in nlp.pipe_names if name in needed])

    def tag_sents(sentences):
        documents = nlp.pipe(Doc(nlp.vocab, words) for words in sentences)
        return [
            [(token.text, token.pos_ if upos else token.tag_) for token in document]
            for document in documents
        ]

    return tag_sents
