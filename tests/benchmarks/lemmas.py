"""Lemma accuracy beside the peers, each from its own tags on the gold tokens.

    python -m tests.benchmarks.lemmas [--dev]

It needs spaCy's small model and WordNet's files: see `peers`.
"""

import sys

import nltk_dms
from tests.benchmarks import peers
from tests.benchmarks.common import documents, sentences_of, table, untagged


def ours(tagset=None):
    return lambda sentences: map(nltk_dms.lemmatize, nltk_dms.pos_tag_sents(sentences, tagset))


def nltk_recipe():
    tag_sents = peers.nltk()
    lemmatize = peers.nltk_lemmas()
    return lambda sentences: map(lemmatize, tag_sents(sentences))


def spacy():
    from spacy.tokens import Doc

    nlp = peers.spacy_for_lemmas()

    def lemma_sents(sentences):
        for document in nlp.pipe(Doc(nlp.vocab, words) for words in sentences):
            yield [token.lemma_ for token in document]

    return lemma_sents


def accuracy(found, gold):
    """In per cent, over the tokens with a letter and a gold lemma, ignoring case."""
    expected = sentences_of(document.lemmas for document in gold)
    verdicts = [
        lemma.lower() == right.lower()
        for sentence in zip(untagged(sentences_of(gold)), expected, found, strict=True)
        for word, right, lemma in zip(*sentence, strict=True)
        if right and any(map(str.isalpha, word))
    ]
    return 100 * sum(verdicts) / len(verdicts)


def main():
    part = "dev" if "--dev" in sys.argv else "test"
    corpora = [documents(f"{name}/{part}") for name in ("ewt", "gum")]
    systems = {
        "nltk-dms": ours(),
        "nltk-dms, from its UPOS tags": ours("upos"),
        "spaCy small": spacy(),
        "NLTK's tagger and WordNet": nltk_recipe(),
        "The word itself": lambda sentences: sentences,
    }
    rows = []
    for name, system in systems.items():
        scores = [accuracy(system(untagged(sentences_of(gold))), gold) for gold in corpora]
        rows.append([name, *scores])
    scores = [accuracy(map(nltk_dms.lemmatize, sentences_of(gold)), gold) for gold in corpora]
    rows.append(["nltk-dms, from the gold tags", *scores])
    table(["", f"EWT {part}", f"GUM {part}"], rows)


if __name__ == "__main__":
    main()
