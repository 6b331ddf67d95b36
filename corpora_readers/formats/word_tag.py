"""Words joined to their tags: word/TAG and word_TAG, Treebank .pos, GENIA and MedPost."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from corpora_readers.document import TaggedSentence
from corpora_readers.errors import Malformed, notify
from corpora_readers.formats import kytea
from corpora_readers.formats.conllu import Tagged
from corpora_readers.formats.records import Record, Request, check_length
from corpora_readers.formats.tokens import FullStops, Tags, unescape
from corpora_readers.tables.rows import BLANK, split_around_placeholders, split_spaces

RULE = re.compile(r"={10,}")
GENIA_RULE_LENGTH = 20
MEDPOST_ID = re.compile(r"P(?P<abstract>\d{8})[A-Z]\d+")

_LINE_BREAK = re.compile(r"\r\n?|\n")
_LAST_RULE = "=" * 38  # closes a file's last sentence
_BRACKET_TAGS = {"(": "-LRB-", ")": "-RRB-"}
_TAGS_AFTER_A_STOP = ("''", "-RRB-", ".")
_MOST_SPACES_IN_A_WORD = 4  # Beyond this, the tags are more likely missing.
_GENIA_ID_LEAD = [("UI", "LS"), ("-", ":")]
_GENIA_PART_LEADS = ([("TI", "LS"), ("-", ":")], [("AB", "LS"), ("-", ":")])


def read_word_tag(separator: str, lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A sentence on each line, and a blank line between paragraphs.

    Examples
    --------
    >>> next(read_word_tag("/", ["and/or/CC"], Request())).tokens
    [('and/or', 'CC')]
    """
    tags = Tags(request, has_alternatives=True)
    follows_gap = False
    has_notified = False
    for number, line in enumerate(lines, 1):
        text = line.strip(BLANK)
        try:
            tokens = _plain_tokens(text, separator, tags)
            if tokens is None:
                fields = _fields(text, separator)
                joined = _with_spaces_in_words(fields, separator)
                tokens = _tokens(joined, separator, tags)
                if len(joined) < len(fields) and not has_notified:
                    has_notified = True
                    notify(
                        f"{request.name}:{number}: a word without a tag was read as the start of "
                        "the next word, as in GENIA; if its tag was lost, repair the line"
                    )
        except Malformed as problem:
            raise request.error(number, problem) from None
        if not tokens:
            follows_gap = True
            continue
        if separator == "/" and "\\" in text:
            tokens = [(word.replace("\\/", "/"), tag) for word, tag in tokens]
        yield Record(number, tokens, starts_paragraph=follows_gap)
        follows_gap = False


def read_word_tag_rows(separator: str, lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A token on each line. Blank lines end the sentences, or until there is one, full stops."""
    tags = Tags(request, has_alternatives=True)
    stops: FullStops | None = FullStops()
    tokens: TaggedSentence = []
    token_lines: list[int] = []
    for number, line in enumerate(chain(lines, [""]), 1):
        text = line.strip(BLANK)
        try:
            found = _tokens([text], separator, tags) if text else []
            check_length(tokens)
        except Malformed as problem:
            raise request.error(number, problem) from None
        if tokens and not found:
            stops = None
        is_break = not found or (stops is not None and stops.starts_sentence(*found[0]))
        if tokens and is_break:
            yield Record(token_lines[0], tokens, token_lines=token_lines)
            tokens = []
            token_lines = []
        for word, tag in found:
            tokens.append((word.replace("\\/", "/"), tag))
            token_lines.append(number)


def read_medpost(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """Lines of word_TAG, each under a line that names its abstract."""
    notify("MedPost's tags are not Penn tags: do not mix it with Penn data")
    abstract = None

    def without_ids() -> Iterator[str]:
        nonlocal abstract
        for line in lines:
            if match := MEDPOST_ID.fullmatch(line.strip(BLANK)):
                abstract = match["abstract"]
            yield "" if match else line

    for record in read_word_tag("_", without_ids(), request):
        yield Record(record.line, record.tokens, abstract)


def read_treebank_pos(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """Rules part the paragraphs. A sentence ends there, or at a full stop and its quotes."""
    tags = _PennTags(request, has_alternatives=True)
    tokens: TaggedSentence = []
    start = 0
    has_stopped = False
    follows_rule = False
    for number, line in enumerate(chain(lines, [_LAST_RULE]), 1):
        text = line.strip(BLANK)
        if not text or text.startswith("*x*"):
            continue
        if text[0] == "=" and RULE.fullmatch(text):
            if tokens:
                yield Record(start, tokens, starts_paragraph=follows_rule)
            tokens = []
            has_stopped = False
            follows_rule = True
            continue
        try:
            fields = [field for field in split_spaces(text) if field != "[" and field != "]"]
            found = _tokens(fields, "/", tags)
            check_length(tokens)
        except Malformed as problem:
            raise request.error(number, problem) from None
        for word, tag in found:
            if has_stopped and tag not in _TAGS_AFTER_A_STOP:
                yield Record(start, tokens, starts_paragraph=follows_rule)
                tokens = []
                has_stopped = False
                follows_rule = False
            if not tokens:
                start = number
            tokens.append((word if word.isalnum() else unescape(word, tag), tag))
            if tag == ".":
                has_stopped = True


def read_genia(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A token on each line, and a rule after each sentence."""
    tags = _PennTags(request, has_alternatives=True)
    tokens: TaggedSentence = []
    start = 0
    abstract = None
    for number, line in enumerate(chain(lines, [_LAST_RULE]), 1):
        text = line.strip(BLANK)
        if RULE.fullmatch(text):
            if tokens[:2] == _GENIA_ID_LEAD and len(tokens) > 2:
                abstract = tokens[2][0]
                tokens = tokens[3:]
            if tokens[:2] in _GENIA_PART_LEADS:
                tokens = tokens[2:]
            if tokens:
                yield Record(start, tokens, abstract)
            tokens = []
        elif text:
            if not tokens:
                start = number
            try:
                [(word, tag)] = _tokens([text], "/", tags)
                check_length(tokens)
            except Malformed as problem:
                raise request.error(number, problem) from None
            tokens.append((unescape(word, tag), tag))


class _PennTags(Tags):
    """Spells the tags of brackets as the trees of the same corpora do."""

    def __missing__(self, written: str) -> str | None:
        self[written] = super().__missing__(_BRACKET_TAGS.get(written, written))
        return self[written]


def _tokens(fields: list[str], separator: str, tags: Tags) -> TaggedSentence:
    tokens: TaggedSentence = []
    for field in fields:
        word, _, tag = field.rpartition(separator)
        if not word or not tag:
            raise Malformed(
                f"expected word{separator}TAG as token {len(tokens) + 1}; "
                "repair it, or give the layout option"
            )
        tokens.append((word, tags[tag]))
    return tokens


def _plain_tokens(text: str, separator: str, tags: Tags) -> TaggedSentence | None:
    """The tokens of a line in which no word holds a space, as in nearly all. Otherwise None."""
    if "\\ " in text:
        return None
    try:
        return _tokens(split_spaces(text), separator, tags)
    except Malformed:
        return None


def _fields(text: str, separator: str) -> list[str]:
    """Cut a line at its spaces, except those in placeholders or after a backslash."""
    if separator != "/":
        return split_around_placeholders(text)
    hidden = text.replace("\\ ", "\0")  # Decoded text has no NUL.
    return [field.replace("\0", " ") for field in split_around_placeholders(hidden)]


def _with_spaces_in_words(fields: list[str], separator: str) -> list[str]:
    """Join each field that has no tag to the next, where the two can be one word."""
    joined: list[str] = []
    waiting: list[str] = []
    for field in fields:
        word, _, tag = field.rpartition(separator)
        if not word or not tag:
            waiting.append(field)
            continue
        # Punctuation is no end of a word: the word before it has lost its tag.
        if any(map(str.isalnum, word)) and len(waiting) <= _MOST_SPACES_IN_A_WORD:
            joined.append(" ".join([*waiting, field]))
        else:
            joined += [*waiting, field]
        waiting = []
    return joined + waiting


def word_tag_line(tagged: Tagged, *, for_kytea: bool = False) -> str:
    r"""A sentence as word/TAG, without a line end.

    A sentence with a tag that is missing or not ASCII is read as KyTea's format, so it gets
    KyTea's escapes. `for_kytea` asks for them whatever the tags are. Any other sentence gets a
    backslash before a space in a word, except in a de-identification placeholder.

    Examples
    --------
    >>> print(word_tag_line([("and/or", "CC")]), word_tag_line([("1/2", "名詞")]))
    and/or/CC 1\/2/名詞
    """
    if for_kytea or _needs_kytea(tagged):
        return kytea.format_full((_LINE_BREAK.sub(" ", word), tag) for word, tag in tagged)
    return " ".join([f"{_escape(word)}/{tag}" for word, tag in tagged])


def word_tag_words(tagged: Tagged, *, for_kytea: bool = False) -> list[str]:
    """The words as `word_tag_line` writes them, for joining to something other than their tags."""
    if for_kytea or _needs_kytea(tagged):
        return [kytea.escape(_LINE_BREAK.sub(" ", word)) for word, _ in tagged]
    return [_escape(word) for word, _ in tagged]


def _needs_kytea(tagged: Tagged) -> bool:
    return not "".join([tag or "\ufffd" for _, tag in tagged]).isascii()


def _escape(word: str) -> str:
    r"""The readers take ``\/`` for a slash, and a space after a backslash for part of a word."""
    if word.isalnum():
        return word
    word = _LINE_BREAK.sub(" ", word).replace("\t", " ").replace("\\/", "\\\\/")
    is_one_field = split_around_placeholders(word) == [word]
    return word if is_one_field else word.replace(" ", "\\ ")
