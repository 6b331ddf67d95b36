"""`nltk-dms explain`: why each word of a sentence gets its tag."""

import json
import sys
from collections.abc import Collection
from itertools import chain

import click

from corpora_readers.text import read_lines
from nltk_dms.cli.models import open_model
from nltk_dms.cli.options import model_option, tagset_option
from nltk_dms.taggers.dms import DMSTagger
from nltk_dms.taggers.explanation import FEATURES_SHOWN, Explanation
from nltk_dms.tokenize import tokenizing
from nltk_dms.tokenize.unwrapping import unwrap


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
    sentences = _sentences(_lines(sentence), is_tokenised=tokens)
    if not sentences:
        raise ValueError("there is no word to explain; give a sentence")
    if not set(words) <= set(chain.from_iterable(sentences)):
        raise ValueError("--word names a word that is not among the tokens; spell it as they do")
    for number, explanation in enumerate(map(tagger.explain, sentences)):
        if as_json:
            click.echo(json.dumps(explanation.to_dict()))
            continue
        if number:
            click.echo()
        click.echo(_text(explanation, words, features))


def _lines(arguments: tuple[str, ...]) -> list[str]:
    if arguments:
        return [" ".join(arguments)]
    if sys.stdin.isatty():
        raise click.UsageError('give a sentence, as in: nltk-dms explain "They can fish."')
    return list(read_lines(sys.stdin.buffer))


def _sentences(lines: list[str], is_tokenised: bool) -> list[list[str]]:
    if is_tokenised:
        sentences = [line.split() for line in lines]
    else:
        passages = chain.from_iterable(unwrap([lines]))
        sentences = [words for text in passages for _, words in tokenizing.sentences(text)]
    return [words for words in sentences if words]


def _text(explanation: Explanation, words: Collection[str], features: int) -> str:
    """The summary, then the features of these words, or of all if none is named."""
    wanted = [token for token in explanation if not words or token.word in words]
    return "\n\n".join([explanation.summary(), *(token.text(features) for token in wanted)])
