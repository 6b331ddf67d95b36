"""Opening the model that a user names, of whatever kind, and a lexicon file for it."""

import os
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple
from unicodedata import normalize

import nltk_dms
from corpora_readers.errors import CorpusError
from corpora_readers.io.text import read_lines
from corpora_readers.tables.rows import BLANK, split_spaces, unquote
from corpora_readers.tagsets import UPOS, is_penn, is_upos
from nltk_dms.decoding import engine
from nltk_dms.decoding.tagsets import offered_by
from nltk_dms.documents.protocols import ListsTags, Segmenting, Tagging, TakesLexicon
from nltk_dms.english.model import shipped_engine
from nltk_dms.model import file
from nltk_dms.model.dynamic import SELECT
from nltk_dms.tokenize.norms import norm_of

if TYPE_CHECKING:
    from nltk_dms.decoding.lemmas import Lemmatizer

# The other kinds of model file. Each is the name of the public class that opens it.
_WITH_TAGSETS = ("BidirectionalTagger",)
_POINTWISE = ("PointwiseTagger", "RerankingTagger")
_SEGMENTER = "Segmenter"

BareTags = Sequence[Sequence[str | None]]  # Of each sentence, without the words.

_QUOTES = ["``", "''"]  # What the tokeniser makes of a straight double quote.
_COMMENT = re.compile(r"#+(\s.*)?")
_HEADER = re.compile(r'"?(word|token|form)"?\s+"?(tags?|pos|xpos)"?', re.IGNORECASE)


@dataclass(frozen=True)
class Model:
    """What a model file can do: tag words, cut unspaced text into words, or both.

    Attributes
    ----------
    kind : str
        The name of the class that saved it.
    tagger : Tagging or None
        The bare engine, if the class has one. A DMSTagger's does without NLTK's slow import.
    segmenter : Segmenting or None
    is_upos : bool
        Whether it gives UPOS tags, by conversion or because it was trained on them.
    """

    kind: str
    tagger: Tagging | None
    segmenter: Segmenting | None = None
    is_upos: bool = False

    @property
    def tags(self) -> list[str]:
        """The tags that it can give."""
        return self.tagger.tags if isinstance(self.tagger, ListsTags) else []

    @property
    def tagsets(self) -> list[str]:
        """The tag sets that it can be opened with."""
        if not isinstance(self.tagger, engine.Engine):
            return []
        return [tagset for tagset in offered_by(self.tagger.model) if tagset]

    @property
    def has_open_tagset(self) -> bool:
        """Whether it is the English model, or adapted from that, and bound to no tag set."""
        if not isinstance(self.tagger, engine.Engine):
            return False
        return self.tagger.model.ontonotes and not self.tagger.tagset and not self.tagger.lexicon

    @property
    def is_english(self) -> bool:
        """Whether it was trained on Penn tags, for the most part."""
        own_tags = self.tagger.model.tags if isinstance(self.tagger, engine.Engine) else self.tags
        return is_penn(own_tags)

    @property
    def maps_by_word(self) -> bool:
        """Whether it makes universal tags from Penn tags as the readers do."""
        if not isinstance(self.tagger, engine.Engine):
            return True
        return self.tagger.model.ontonotes or self.tagger.universal_by_word

    @property
    def lemmatizer(self) -> "Lemmatizer | None":
        """Its lemmatiser, if it has one. A run without lemmas imports none of this."""
        from nltk_dms.english.lemmas import has_lemmas, lemmatizer_of

        if isinstance(self.tagger, engine.Engine) and has_lemmas(self.tagger.model):
            return lemmatizer_of(self.tagger.model)
        return None

    def bare_tags(self, sentences: list[list[str]]) -> BareTags:
        """The tag of each word, or None for each if the model is a segmenter alone."""
        if self.tagger is None:
            return [[None] * len(words) for words in sentences]
        if isinstance(self.tagger, engine.Engine):
            return self.tagger.bare_tags(sentences)
        return [[tag for _, tag in tagged] for tagged in self.tagger.tag_sents(sentences)]

    def upos_tags(self, sentences: list[list[str]]) -> list[list[str]] | None:
        """UPOS tags to stand beside its own, if it has a converter."""
        if not isinstance(self.tagger, engine.Engine) or self.tagger.model.upos is None:
            return None
        return self.tagger.upos_decoder.bare_tags(sentences, SELECT)

    @cached_property
    def for_xpos(self) -> "Model":
        """The model for CoNLL-U's XPOS column. If it was trained on UPOS, that has no tagger."""
        if not self.is_upos:
            return self
        if not isinstance(self.tagger, engine.Engine) or not self.tagger.converts:
            return Model(self.kind, tagger=None)
        tagset = "ontonotes" if self.tagger.model.ontonotes else None
        return Model(self.kind, replace(self.tagger, tagset=tagset, lexicon={}))

    def nltk_tagger(self) -> Tagging | None:
        """The tagger as an object of its public class, with all of that class's methods."""
        if isinstance(self.tagger, engine.Engine):
            return getattr(nltk_dms, self.kind).from_engine(self.tagger)
        return self.tagger


def load_model(path: file.StrPath, tagset: str | None = None) -> Any:
    """The tagger or segmenter in a model file, as an object of the class that saved it.

    Examples
    --------
    >>> nltk_dms.DMSTagger().save("unknown.dms")
    >>> type(load_model("unknown.dms")).__name__
    'DMSTagger'
    """
    model = open_model(path, tagset)
    return model.nltk_tagger() or model.segmenter


def open_model(path: file.StrPath | None = None, tagset: str | None = None) -> Model:
    """Open a model file of any kind. A `path` of None is the English model.

    Examples
    --------
    >>> open_model(None, "universal").tagger.tag_sents([["Otters", "swim"]])
    [[('Otters', 'NOUN'), ('swim', 'VERB')]]
    """
    if path is None:
        return Model(engine.KIND, shipped_engine(tagset), is_upos=tagset == "upos")
    source = file.read(path)
    model = _open_file(source, None if tagset == "upos" else tagset)
    if tagset == "upos" and not (model.tags and UPOS.issuperset(model.tags)):
        model = _open_file(source, tagset)
    return replace(model, is_upos=tagset == "upos" or is_upos(model.tags))


def _open_file(source: file.ModelFile, tagset: str | None) -> Model:
    path = source.path
    kind = source.kind
    if kind == engine.KIND:
        return Model(kind, engine.Engine.open(source, tagset))
    if kind not in (*_WITH_TAGSETS, *_POINTWISE, _SEGMENTER):
        raise file.ModelFileError(
            f"{path} holds a {kind!r}, which this release lacks; upgrade nltk-dms"
        )
    load = getattr(nltk_dms, kind).load
    if kind in _WITH_TAGSETS:
        return Model(kind, load(path, tagset).engine)
    if tagset is not None:
        raise ValueError(f"a {kind} gives only the tags it was trained on; drop --tagset")
    if kind == _SEGMENTER:
        return Model(kind, tagger=None, segmenter=load(path))
    tagger = load(path)
    return Model(kind, tagger, tagger.segmenter)


class _LexiconEntry(NamedTuple):
    word: str
    tags: set[str]


def with_lexicon_file(model: Model, path: file.StrPath) -> Model:
    """The model, giving each word of the file one of its tags there."""
    if not isinstance(model.tagger, TakesLexicon):
        raise ValueError("this kind of model takes no lexicon; drop --lexicon")
    listed = _read_lexicon(os.fspath(path), model.tags)
    variants = {other: tags for word, tags in listed.items() for other in _variants(word)}
    return replace(model, tagger=model.tagger.with_lexicon(variants | listed))


def _variants(word: str) -> list[str]:
    """How the word may reach the tagger: from another editor's accents, or from the tokeniser."""
    if word.isascii():
        return _QUOTES if word == '"' else []
    return [normalize(form, text) for text in (word, norm_of(word)) for form in ("NFC", "NFD")]


def _read_lexicon(path: str, known_tags: Collection[str]) -> dict[str, set[str]]:
    """Each line has a word and its tags. A word on several lines gets the tags of them all."""
    lexicon: dict[str, set[str]] = {}
    allowed = set(known_tags)
    for number, line in enumerate(read_lines(path), 1):
        row = line.strip(BLANK)
        entry = _lexicon_entry(row)
        # This test comes first: with tags after it, # is a word and not a comment.
        if entry.tags and entry.tags <= allowed:
            lexicon.setdefault(entry.word, set()).update(entry.tags)
        elif row and not _COMMENT.fullmatch(row) and not _HEADER.fullmatch(row):
            problem = "a tag is unknown" if entry.tags else "found no tag"
            remedy = f"write the word, a tab or a space, and any of: {' '.join(known_tags)}"
            raise CorpusError.at(path, number, f"{problem}; {remedy}")
    return lexicon


def _lexicon_entry(row: str) -> _LexiconEntry:
    word, _, rest = row.partition("\t" if "\t" in row else " ")
    tags = set()
    for cell in rest.split("\t"):
        tags.update(split_spaces(unquote(cell.strip())))
    return _LexiconEntry(unquote(word.strip(BLANK)), tags)
