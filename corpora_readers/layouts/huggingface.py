"""Hugging Face's conll2012_ontonotesv5, exported as JSON lines: a document on each."""

import json
from collections.abc import Iterable, Iterator

from ..errors import Malformed
from .records import Record, Request, Tags
from .words import BLANK, unescape

_V12 = (
    "XX `` $ '' * , -LRB- -RRB- . : ADD AFX CC CD DT EX FW HYPH IN JJ JJR JJS LS MD NFP NN NNP "
    "NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ VERB WDT WP WP$ WRB"
)
TAG_NAMES = {
    "huggingface-v12": _V12.split(),
    "huggingface-v4": [tag for tag in _V12.split() if tag not in ("*", "VERB")],
}


def read_huggingface(layout: str, lines: Iterable[str], request: Request) -> Iterator[Record]:
    names, tags = dict(enumerate(TAG_NAMES[layout])), Tags(request)
    for number, line in enumerate(lines, 1):
        if not line.strip(BLANK):
            continue
        try:
            document = json.loads(line)
            for sentence in document["sentences"]:
                labels = [tags[t if isinstance(t, str) else names[t]] for t in sentence["pos_tags"]]
                pairs = zip(map(str.__str__, sentence["words"]), labels, strict=True)
                if tokens := [(unescape(word, tag), tag) for word, tag in pairs]:
                    yield Record(number, tokens, str(document["document_id"]))
        except Malformed as problem:
            raise request.error(number, problem) from None
        except (ValueError, LookupError, TypeError, RecursionError):
            raise request.error(
                number,
                "expected a JSON object with document_id and sentences, each with as many "
                f"words as pos_tags, numbered as in {layout}",
            ) from None
