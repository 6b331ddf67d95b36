"""The English lemmatiser: the lemmas of EWT and GUM, with WordNet's words and inflections."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from corpora_readers.tagsets import CLASSIC, UNIVERSAL, UPOS
from nltk_dms.model.lemmas import LemmaModel
from nltk_dms.recipe import sources, wordnet
from nltk_dms.training.lemmas import (
    NO_LIST,
    Example,
    examples_in,
    train_lemmas,
    with_universal_tags,
)

_MOST_SLIPS = 4  # So many tokens of a word may all have a wrong lemma.

_TAGS = sorted({*UNIVERSAL, *UNIVERSAL.values(), *UPOS})
_ONLY_EXTENDED = ["ADD", "AFX", "GW", "HYPH", "NFP", "XX"]
_NAME_TAGS = ["NNP", "NNPS", "PROPN"]
_TAGS_OF_LIST = {
    "noun": ["NN", "NNS", "NOUN"],
    "verb": ["VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "VERB"],
    "adj": ["JJ", "JJR", "JJS", "ADJ"],
    "adv": ["RB", "RBR", "RBS", "ADV"],
    NO_LIST: _NAME_TAGS,
}
_LIST_OF_TAG = {tag: name for name, tags in _TAGS_OF_LIST.items() for tag in tags}


def english_lemmas(corpora: sources.Corpora, wordnet_folder: Path) -> LemmaModel:
    """One lemmatiser for all four tag sets."""
    listed = {part: wordnet.lemmas(wordnet_folder, part) for part in wordnet.PARTS}
    penn = _examples(corpora, tagset=None)
    # NOUN is a tag of UPOS too, where "Street" is no name. So it learns only the plain names.
    plain = {
        example: count
        for example, count in penn.items()
        if example.tag not in _NAME_TAGS or example.lemma.lower() not in listed["noun"]
    }
    examples = penn | with_universal_tags(plain) | _examples(corpora, tagset="upos")

    forms = wordnet.inflected_forms(wordnet_folder)
    examples = _with_inflections(examples, forms, real_words=set().union(*listed.values()))
    seen = {word.lower() for word, _, _ in examples}
    for name in listed["noun"]:
        if name.istitle() and name.lower() not in seen:  # So that "Gloria" is no Latin plural.
            examples.update(Example(name, tag, name) for tag in ("NNP", "PROPN", "NOUN"))
    model = train_lemmas(examples, _TAGS, _LIST_OF_TAG, listed)
    # The classic tags and the model's own must give the same lemmas.
    shared = {tag: model.tags[CLASSIC[tag]] for tag in _ONLY_EXTENDED}
    return replace(model, tags={**model.tags, **shared})


def _examples(corpora: sources.Corpora, tagset: str | None) -> Counter[Example]:
    """The tokens of EWT and GUM. GUM is half as large, so what it repeats counts twice.

    Its names do not, since its lemmas for "United States" are "Unite State".
    """
    ewt, gum = (
        Counter(examples_in(corpora.licensed(name, tagset=tagset))) for name in sources.GENERAL
    )
    repeated = {
        example: count
        for example, count in gum.items()
        if count > 1 and example.tag not in _NAME_TAGS
    }
    both = ewt + gum + Counter(repeated)
    return Counter({example: n for example, n in both.items() if not _is_false_plural(example)})


def _is_false_plural(example: Example) -> bool:
    """A singular name that has lost its last letter, as if "Reynolds" were a plural."""
    return example.tag == "NNP" and example.word.lower() == example.lemma.lower() + "s"


def _with_inflections(
    examples: Counter[Example], forms: Iterable[wordnet.InflectedForm], real_words: Collection[str]
) -> Counter[Example]:
    """The examples, with WordNet's lemmas for the words that they lack.

    WordNet also overrules a lemma that is no word, and that of a rare word. The second is often a
    slip, or the lemma of another word that the writer meant, such as "Waters" for "Water".
    """
    weights: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for form in forms:
        tags = [form.tag, "VBN"] if form.tag == "VBD" else [form.tag]
        for tag in [*tags, UNIVERSAL[form.tag]]:
            lemmas = weights[form.word, tag]
            lemmas[form.lemma] = max(lemmas[form.lemma], form.weight)
    seen: Counter[tuple[str, str]] = Counter()
    for (word, tag, _), count in examples.items():
        seen[word.lower(), tag] += count

    corrected: Counter[Example] = Counter()
    for example, count in examples.items():
        word = example.word.lower()
        lemma = example.lemma.lower()
        key = (word, example.tag)
        is_common = seen[key] > _MOST_SLIPS
        if key in weights:
            is_real = lemma == word or lemma in real_words
            is_sound = lemma in weights[key] or (is_common and is_real)
        else:
            is_cut_short = lemma != word and lemma.startswith(word) and word in real_words
            is_sound = is_common or not is_cut_short
        if is_sound:
            corrected[example] = count
    kept = {(word.lower(), tag) for word, tag, _ in corrected}
    for (word, tag), lemmas in weights.items():
        if (word, tag) not in kept:
            corrected[Example(word, tag, max(sorted(lemmas), key=lemmas.__getitem__))] = 1
    return corrected
