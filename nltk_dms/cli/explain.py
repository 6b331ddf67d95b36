"""`nltk-dms explain`: why each word of a sentence gets its tag."""

import json
import sys
from collections.abc import Collection
from itertools import chain

import click

from corpora_readers.io.text import read_lines
from nltk_dms.cli.options import model_option, tagset_option
from nltk_dms.cli.terminal import show
from nltk_dms.pipeline.models import open_model
from nltk_dms.taggers.dms import DMSTagger
from nltk_dms.taggers.explanation import FEATURES_SHOWN, Explanation
from nltk_dms.tokenize import Scan, locate, scan


@click.command()
@click.argument("sentence", nargs=-1)
@model_option
@tagset_option()
@click.option("--tokens", is_flag=True, help="The text is tokenised already: split at spaces only.")
@click.option(
    "-w", "--word", "words", multiple=True, metavar="WORD", help="List features for this word only."
)
@click.option(
    "-n",
    "--features",
    type=click.IntRange(0),
    default=FEATURES_SHOWN,
    metavar="N",
    help=f"Features to list for each word; the rest are summed. [default: {FEATURES_SHOWN}]",
)
@click.option("--json", "as_json", is_flag=True, help="Write everything, a sentence on each line.")
def command(
    sentence: tuple[str, ...],
    model: str | None,
    tagset: str | None,
    tokens: bool,
    words: tuple[str, ...],
    features: int,
    as_json: bool,
) -> None:
    """Show which model tags a sentence, and the features behind each tag.

    With no SENTENCE, it reads standard input.

    \b
      nltk-dms explain "They can fish." --word fish
    """
    if as_json and words:
        raise click.UsageError("--json writes every word; drop --word")
    opened = open_model(model, tagset)
    tagger = opened.nltk_tagger()
    if not isinstance(tagger, DMSTagger):
        raise ValueError(f"{model} holds a {opened.kind}; only a DMSTagger can explain")
    found = _cut(_given_text(sentence), is_tokenised=tokens)
    if not any(found.words):
        raise ValueError("there is no word to explain; give a sentence")
    wanted = _norms_of(words, found)
    for number, explanation in enumerate(map(tagger.explain, filter(None, found.norms))):
        if as_json:
            show(json.dumps(explanation.to_dict()))
            continue
        if number:
            show("")
        show(_text(explanation, wanted, features))


def _given_text(arguments: tuple[str, ...]) -> str:
    if arguments:
        return " ".join(arguments)
    if sys.stdin.isatty():
        raise click.UsageError('give a sentence, as in: nltk-dms explain "They can fish."')
    return "\n".join(read_lines(sys.stdin.buffer))


def _cut(text: str, is_tokenised: bool) -> Scan:
    if is_tokenised:
        return locate(text, [line.split() for line in text.split("\n")])
    return scan(text)


def _norms_of(words: Collection[str], found: Scan) -> set[str]:
    """How the tagger sees these words, which may be named as written or as it sees them."""
    written = chain.from_iterable(found.words)
    pairs = set(zip(written, chain.from_iterable(found.norms), strict=True))
    if not set(words) <= set(chain.from_iterable(pairs)):
        raise ValueError("--word names a word that is not among the tokens; spell it as they do")
    return {norm for word, norm in pairs if word in words or norm in words}


def _text(explanation: Explanation, words: Collection[str], features: int) -> str:
    """The summary, then the features of these words, or of all if none is named."""
    wanted = [token for token in explanation if not words or token.word in words]
    return "\n\n".join([explanation.summary(), *(token.text(features) for token in wanted)])
