"""The ready-made taggers, each as a function from lists of tokens to lists of pairs.

Install the peers with:

    pip install fastnltk spacy "spacy-curated-transformers<1"
    python -m spacy download en_core_web_sm    # and en_core_web_lg, en_core_web_trf

If SPACY_MODELS names a folder, spaCy's model packages are looked for there too.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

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
    from spacy.tokens import Doc

    nlp = _spacy_model(size, _SPACY_TAGGING | {"parser"} if upos else _SPACY_TAGGING)

    def tag_sents(sentences):
        documents = nlp.pipe(Doc(nlp.vocab, words) for words in sentences)
        return [
            [(token.text, token.pos_ if upos else token.tag_) for token in document]
            for document in documents
        ]

    return tag_sents


def wordnet_data():
    """A folder for NLTK_DATA with WordNet, from the database files that WORDNET names."""
    source = Path(os.environ.get("WORDNET", "/usr/share/wordnet"))
    folder = Path(tempfile.gettempdir(), "nltk-dms-benchmarks")
    target = folder / "corpora" / "wordnet"
    shutil.copytree(source, target, dirs_exist_ok=True)
    # NLTK wants names for the 45 topics, which lemmas do not use.
    (target / "lexnames").write_text("".join(f"{n:02}\ttopic.{n}\t1\n" for n in range(45)))
    (target / "index.sense").touch()
    return folder


def nltk_lemmas():
    """The usual recipe: WordNet's lemmatiser on each lower-case word, told its Penn tag's class."""
    import nltk

    nltk.data.path += [str(nltk_data()), str(wordnet_data())]
    lemmatize = nltk.WordNetLemmatizer().lemmatize
    classes = {"J": "a", "V": "v", "R": "r"}
    return lambda tagged: [
        lemmatize(word.lower(), classes.get(tag[0], "n")) for word, tag in tagged
    ]


def spacy_for_lemmas():
    """spaCy's small model, without the parts that lemmas do not need."""
    return _spacy_model("sm", _SPACY_TAGGING | {"lemmatizer"})


def _spacy_model(size, needed):
    import spacy

    if os.environ.get("SPACY_MODELS"):
        sys.path.append(os.environ["SPACY_MODELS"])
    nlp = spacy.load(f"en_core_web_{size}")
    nlp.select_pipes(enable=[name for name in nlp.pipe_names if name in needed])
    return nlp
