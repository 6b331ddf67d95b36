"""Words as they were written, with their offsets: what `tag_text` and the command share."""

from collections.abc import Callable, Iterable, Iterator

from nltk_dms.tokenize.backend import Tokenizer, tokenizer
from nltk_dms.tokenize.checking import not_text
from nltk_dms.tokenize.results import Scan, Span, Tags, Token, pack_offsets

# Held text up to this size is searched for a safe place whenever more arrives. Beyond it, only
# when it has grown by a quarter, which keeps the time linear.
_PROMPT_SIZE = 4096


def scan(text: str, offset: int = 0, *, abbreviations: Iterable[str] = ()) -> Scan:
    """Cut text into sentences of words. `offset` is added to every start and end.

    Examples
    --------
    >>> found = scan("She _did_ con-\\nfirm it. Don’t ask.")
    >>> found.words
    [['She', '_did_', 'con-\\nfirm', 'it', '.'], ['Do', 'n’t', 'ask', '.']]
    >>> found.norms
    [['She', 'did', 'confirm', 'it', '.'], ['Do', "n't", 'ask', '.']]
    """
    if not isinstance(text, str):
        raise not_text(text)
    return tokenizer(abbreviations).scan(text, offset)


def scan_lines(text: str, offset: int = 0, *, abbreviations: Iterable[str] = ()) -> Scan:
    """As `scan`, but each item of ``text.split("\\n")`` is one sentence, even an empty one.

    Examples
    --------
    >>> scan_lines("Stop. Go\\n\\non").words
    [['Stop', '.', 'Go'], [], ['on']]
    """
    if not isinstance(text, str):
        raise not_text(text)
    return tokenizer(abbreviations).scan_lines(text, offset)


def locate(text: str, sentences: list[list[str]], offset: int = 0) -> Scan:
    """Find the offsets of words that something else, such as a segmenter, cut from the text.

    Examples
    --------
    >>> locate("ab c", [["a", "b"], ["c"]]).spans()
    [[(0, 1), (1, 2)], [(3, 4)]]
    """
    spans: list[Span] = []
    end = 0
    for sentence in sentences:
        for word in sentence:
            start = text.find(word, end)
            if start < 0:
                raise ValueError(f"word {len(spans)} is not in the text after character {end}")
            end = start + len(word)
            spans.append((offset + start, offset + end))
    return Scan(words=sentences, norms=sentences, offsets=pack_offsets(spans))


def join_tags(found: Scan, tagged: Tags) -> list[list[Token]]:
    """Give each word its tag and offsets. `tagged` holds bare tags or (word, tag) pairs.

    Examples
    --------
    >>> join_tags(scan("Go!"), [["VB", "."]])[0]
    [Token(word='Go', tag='VB', start=0, end=2), Token(word='!', tag='.', start=2, end=3)]
    """
    if list(map(len, tagged)) != list(map(len, found.words)):
        raise ValueError("there must be one tag for each word")
    sentences = []
    for words, items, spans in zip(found.words, tagged, found.spans(), strict=True):
        tokens = []
        for word, item, (start, end) in zip(words, items, spans, strict=True):
            tag = item[1] if isinstance(item, tuple) else item
            tokens.append(Token(word, tag, start, end))
        sentences.append(tokens)
    return sentences


def scan_and_tag(
    cutter: Tokenizer, text: str, tag_sents: Callable[[list[list[str]]], Tags]
) -> list[list[Token]]:
    """The sentences that a tokeniser cuts from a text, with the tags of their norms."""
    found = cutter.scan(text, 0)
    return join_tags(found, tag_sents(found.norms))


def chunks(pieces: Iterable[str], *, abbreviations: Iterable[str] = ()) -> Iterator[str]:
    """Regroup a stream of text into chunks that can be scanned apart, each as soon as it is whole.

    The chunks add up to the text. Scanning them, singly or joined, gives what scanning the whole
    text gives, however it fell into pieces.

    Examples
    --------
    >>> list(chunks(["It rained.\\nWe sta", "yed at\\n", "home.\\nThe end"]))
    ['It rained.\\n', 'We stayed at\\nhome.\\n', 'The end']
    """
    last_safe_place = tokenizer(abbreviations).last_safe_place
    held: list[str] = []
    size = 0
    searched = 0
    for piece in pieces:
        held.append(piece)
        size += len(piece)
        if searched > _PROMPT_SIZE and size < 1.25 * searched and not _may_close(piece):
            continue
        text = "".join(held)
        safe = last_safe_place(text)
        if safe:
            yield text[:safe]
        held = [text[safe:]]
        size = len(text) - safe
        searched = size
    if size:
        yield "".join(held)


def _may_close(piece: str) -> bool:
    """Whether a piece ends a line. A block has few lines, so each can afford a search."""
    return "\n" in piece
