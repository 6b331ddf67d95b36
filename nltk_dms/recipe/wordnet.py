"""What WordNet's database files say about words, and their example sentences."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PARTS = {"noun": "NN", "verb": "VB", "adj": "JJ", "adv": "RB"}
_SENSE_KINDS = {"1": "NN", "2": "VB", "3": "JJ", "4": "RB", "5": "JJ"}
_DOCUMENT_SIZE = 100  # In phrases.
_LONG_DEFINITION = 12  # In words.
_WRITTEN_OUT_SHARE = 0.8


class InflectedForm(NamedTuple):
    """A form of a lemma. Of several lemmas for one form, the weightiest is the likeliest."""

    word: str
    tag: str
    lemma: str
    weight: int


def _synsets(folder: Path, part: str) -> Iterator[tuple[list[str], str, str]]:
    """Each synset's words as written, the number of its topic, and its gloss."""
    for line in (folder / f"data.{part}").read_text("latin-1").splitlines():
        if not line.startswith(" "):
            entry, _, gloss = line.partition(" | ")
            fields = entry.split()
            words = fields[4 : 4 + 2 * int(fields[3], 16) : 2]
            yield [word.partition("(")[0] for word in words], fields[1], gloss


def lemmas(folder: Path, part: str) -> set[str]:
    """The single words of one part of speech, as they are written."""
    return {word for words, _, _ in _synsets(folder, part) for word in words if "_" not in word}


def examples(folder: Path) -> list[list[str]]:
    """The examples of use, as documents with one on each line."""
    quoted = re.compile(r'"([^"]{6,})"')
    return _documents([text for gloss in _glosses(folder) for text in quoted.findall(gloss)])


def definitions(folder: Path) -> list[list[str]]:
    """The longer definitions, which read most like sentences."""
    texts = (gloss.partition('"')[0].strip(" ;:") for gloss in _glosses(folder))
    return _documents([text for text in texts if len(text.split()) >= _LONG_DEFINITION])


def _glosses(folder: Path) -> Iterator[str]:
    return (gloss for part in PARTS for _, _, gloss in _synsets(folder, part))


def _documents(phrases: list[str]) -> list[list[str]]:
    """The phrases shuffled into documents, most written out with a capital and a full stop."""
    rng = random.Random(0)
    lines = [phrase.strip() for phrase in phrases]
    rng.shuffle(lines)
    for i, line in enumerate(lines):
        if rng.random() < _WRITTEN_OUT_SHARE:
            stop = "." if line[-1:].isalnum() else ""
            lines[i] = line[:1].upper() + line[1:] + stop
    return [lines[i : i + _DOCUMENT_SIZE] for i in range(0, len(lines), _DOCUMENT_SIZE)]


def evidence(folder: Path) -> dict[str, Counter[str]]:
    """For each lower-case word and its inflections, counts that bear on its tag.

    ``NN`` counts senses, ``NN used`` their uses in a sense-tagged corpus, and ``topic 05`` the
    senses that are animals.
    """
    used = _uses(folder)
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for part, base in PARTS.items():
        senses: Counter[str] = Counter()
        for words, topic, _ in _synsets(folder, part):
            for word in words:
                if "_" not in word:
                    senses[word] += 1
                    found[word.lower()][f"topic {topic}"] += 1
                for name in re.findall(r"(?:^|_)([A-Z][a-z]+)(?=_|$)", word):
                    found[name.lower()]["in a name"] += 1
        irregular = _irregular_forms(folder, part)
        for word, count in senses.items():
            kind = "NNP" if base == "NN" and not word.islower() else base
            for form, tag in _inflections(word.lower(), kind, irregular[word]):
                found[form][tag] += count
                found[form][f"{tag} used"] += used[word.lower(), base]
    return found


def inflected_forms(folder: Path) -> Iterator[InflectedForm]:
    """Every form of every single lower-case word, itself included."""
    used = _uses(folder)
    for part, base in PARTS.items():
        irregular = _irregular_forms(folder, part)
        senses = Counter(word for words, _, _ in _synsets(folder, part) for word in words)
        for lemma, count in senses.items():
            if lemma.islower() and lemma.isalpha():
                for word, tag in _inflections(lemma, base, irregular[lemma]):
                    yield InflectedForm(word, tag, lemma, count + used[lemma, base])
                if base == "VB" and _is_its_own_past(lemma, irregular[lemma]):
                    yield InflectedForm(lemma, "VBD", lemma, weight=0)
                if base == "NN" and lemma.endswith("s"):  # Taggers take "lens" for a plural.
                    yield InflectedForm(lemma, "NNS", lemma, weight=0)
                if base == "NN" and lemma.endswith(("er", "est")):  # "Water" is no comparative.
                    yield InflectedForm(lemma, "JJ", lemma, weight=0)


def _is_its_own_past(verb: str, irregular: list[str]) -> bool:
    """WordNet lists no such form, but "bidding" without "bidded", or "beaten", gives it away."""
    return verb.endswith(("t", "d")) and bool(irregular) and f"{verb}{verb[-1]}ed" not in irregular


def _uses(folder: Path) -> Counter[tuple[str, str]]:
    """How often each lemma stands in a sense-tagged corpus, by its base tag."""
    used: Counter[tuple[str, str]] = Counter()
    for line in (folder / "cntlist.rev").read_text("latin-1").splitlines():
        lemma, _, rest = line.partition("%")
        used[lemma, _SENSE_KINDS[rest[0]]] += int(rest.split()[-1])
    return used


def _irregular_forms(folder: Path, part: str) -> defaultdict[str, list[str]]:
    irregular = defaultdict(list)
    for line in (folder / f"{part}.exc").read_text("latin-1").splitlines():
        form, *its_lemmas = line.split()
        for lemma in its_lemmas:
            irregular[lemma].append(form)
    return irregular


def _inflections(lemma: str, tag: str, irregular: list[str]) -> list[tuple[str, str]]:
    stem = re.sub(r"(?<=[^aeiou])y$", "i", lemma)
    plural = stem + ("es" if stem != lemma or re.search(r"([sxz]|[cs]h)$", lemma) else "s")
    before_e = stem.removesuffix("e")
    if tag.startswith("NN"):
        return [(lemma, tag), *((form, tag + "S") for form in irregular or [plural])]
    if tag == "VB":
        regular = {
            "VBZ": plural,
            "VBD": before_e + "ed",
            "VBG": re.sub(r"(?<=[^eoy])e$", "", lemma) + "ing",
        }
        listed = [
            (f, "VBG" if f.endswith("ing") else "VBZ" if f.endswith("s") else "VBD")
            for f in irregular
        ]
        covered = {kind for _, kind in listed}
        return [
            (lemma, tag),
            *listed,
            *((f, kind) for kind, f in regular.items() if kind not in covered),
        ]
    if tag == "JJ" and len(lemma) < 7 and not irregular:
        irregular = [before_e + "er", before_e + "est"]
    return [(lemma, tag), *((f, tag + ("S" if f.endswith("st") else "R")) for f in irregular)]
