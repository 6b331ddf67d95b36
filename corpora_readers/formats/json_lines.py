"""JSON lines: a sentence on each, as `nltk-dms tag` writes, or Hugging Face's OntoNotes."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping

from corpora_readers.document import Lemmas, TaggedSentence
from corpora_readers.errors import Malformed
from corpora_readers.formats.records import Record, Request
from corpora_readers.formats.tokens import NUMBERS_FOR_TAGS, Tags, unescape
from corpora_readers.tables.rows import BLANK

_V12 = (
    "XX `` $ '' * , -LRB- -RRB- . : ADD AFX CC CD DT EX FW HYPH IN JJ JJR JJS LS MD NFP NN NNP "
    "NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ VERB WDT WP WP$ WRB"
)
#: The tags that conll2012_ontonotesv5 numbers from 0, in each of its versions.
HUGGINGFACE_TAGS = {
    "huggingface-v12": _V12.split(),
    "huggingface-v4": [tag for tag in _V12.split() if tag not in ("*", "VERB")],
}

# The keys of a sentence, best first.
_WORD_KEYS = ("tokens", "words")
_TAG_KEYS = ("xpos", "pos_tags", "pos", "tags", "upos")
_DOCUMENT_KEYS = ("file", "document_id", "doc_id", "note_id")

_OBJECT_START = re.compile(r'\{\s*"[^"\t]+"\s*:')
_OTHER_JSON_START = re.compile(r'(\[\s*)*\{\s*"[^"\t]+"\s*:|\[\s*\[\s*(\[\s*)?"')
_ENTITY = re.compile(r"[BI]-.+")

_Object = Mapping[str, object]


def detect_json_layout(lines: list[str]) -> str | None:
    """The layout of lines that are JSON, or None if they are not."""
    if _OBJECT_START.match(lines[0]):
        if '"sentences"' in lines[0] and '"document_id"' in lines[0]:
            raise Malformed(
                "JSON does not say which list its tag numbers refer to; "
                "give the layout huggingface-v4 or huggingface-v12"
            )
        return "jsonl"
    if _OTHER_JSON_START.match("".join(lines[:4])):
        raise Malformed("this is one JSON value; save it as JSON lines, a sentence on each")
    return None


def read_jsonl(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A sentence on each line, with a list of its words and a list of their tags.

    Examples
    --------
    >>> next(read_jsonl(['{"tokens": ["Go"], "tags": ["VB"]}'], Request())).tokens
    [('Go', 'VB')]
    """
    tags = Tags(request)
    tag_keys = ("upos", *_TAG_KEYS) if request.needs_upos else _TAG_KEYS
    for number, sentence in _objects(lines, request):
        try:
            words = _first_of(sentence, _WORD_KEYS)
            written_tags = _first_of(sentence, tag_keys)
            if not request.needs_tags and isinstance(words, list):
                written_tags = [None] * len(words)
            tokens = _tokens(words, written_tags, tags)
            if any(tag == "O" or _ENTITY.fullmatch(tag or "") for _, tag in tokens):
                raise Malformed("the tags are entity labels; put the parts of speech under pos")
            lemmas = _lemmas(sentence, len(tokens)) if request.wants_lemmas else None
        except Malformed as problem:
            raise request.error(number, problem) from None
        document = _first_of(sentence, _DOCUMENT_KEYS)
        if tokens:
            yield Record(number, tokens, None if document is None else str(document), lemmas=lemmas)


def read_huggingface(layout: str, lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A document on each line, whose tags are numbers."""
    tags = Tags(request)
    names = {str(number): name for number, name in enumerate(HUGGINGFACE_TAGS[layout])}
    for number, document in _objects(lines, request):
        try:
            sentences = document.get("sentences")
            if "document_id" not in document or not isinstance(sentences, list):
                raise Malformed("expected a JSON object with document_id and sentences")
            for sentence in sentences:
                if tokens := _huggingface_tokens(sentence, names, tags):
                    yield Record(number, tokens, str(document["document_id"]))
        except Malformed as problem:
            raise request.error(number, problem) from None


def _huggingface_tokens(sentence: object, names: dict[str, str], tags: Tags) -> TaggedSentence:
    if not isinstance(sentence, dict) or not isinstance(sentence.get("pos_tags"), list):
        raise Malformed("expected each sentence to have words and pos_tags")
    # A round trip through a spreadsheet makes text of the numbers.
    named = [names.get(str(tag), tag) for tag in sentence["pos_tags"]]
    if any(isinstance(tag, int) or str(tag).isdecimal() for tag in named):
        raise Malformed(f"a tag's number is not one of the {len(names)} of this layout; check it")
    return [(unescape(word, tag), tag) for word, tag in _tokens(sentence.get("words"), named, tags)]


def _objects(lines: Iterable[str], request: Request) -> Iterator[tuple[int, _Object]]:
    for number, line in enumerate(lines, 1):
        if not line.strip(BLANK):
            continue
        try:
            value = json.loads(line.strip(BLANK))
        except (ValueError, RecursionError):
            value = None
        if not isinstance(value, dict):
            raise request.error(number, "expected a whole JSON object on the line; repair it")
        yield number, value


def _first_of(fields: _Object, keys: Iterable[str]) -> object:
    return next((fields[key] for key in keys if key in fields), None)


def _lemmas(sentence: _Object, count: int) -> Lemmas | None:
    lemmas = sentence.get("lemmas")
    if lemmas is None:
        return None
    if (
        not isinstance(lemmas, list)
        or len(lemmas) != count
        or not all(isinstance(lemma, str | None) for lemma in lemmas)
    ):
        raise Malformed("expected lemmas to be a list with a string for each word; repair it")
    return [None if lemma in ("", "_") else lemma for lemma in lemmas]


def _tokens(words: object, written_tags: object, tags: Tags) -> TaggedSentence:
    if not isinstance(words, list) or not isinstance(written_tags, list):
        raise Malformed(
            "expected a list of words (tokens or words) and a list of tags (tags, pos_tags or "
            "xpos); if this is untagged text, `nltk-dms tag` can tag it"
        )
    if len(words) != len(written_tags):
        raise Malformed(f"found {len(words)} words and {len(written_tags)} tags; repair the line")
    tokens: TaggedSentence = []
    for word, tag in zip(words, written_tags, strict=True):
        if isinstance(tag, int | float):
            raise Malformed(NUMBERS_FOR_TAGS)
        if not word or not isinstance(word, str) or not isinstance(tag, str | None):
            raise Malformed(f"token {len(tokens) + 1} or its tag is empty or no string; repair it")
        tokens.append((word, None if tag is None else tags[tag]))
    return tokens
