"""`nltk-dms explain`: why each word of a sentence gets its tag."""

import json
import sys
from itertools import chain

import click

from corpora_readers.text import read_lines
from nltk_dms.cli.options import load_model, model_option, tagset_option
from nltk_dms.taggers.explanation import FEATURES_SHOWN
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
    tagger = load_model(model, tagset)
    if not hasattr(tagger, "explain"):
        raise ValueError(f"{model} holds a {type(tagger).__name__}; only a DMSTagger can explain")
    if not sentence and sys.stdin.isatty():
        raise click.UsageError('give a sentence, as in: nltk-dms explain "They can fish."')
    lines = [" ".join(sentence)] if sentence else list(read_lines(sys.stdin.buffer))
    if tokens:
        sentences = list(filter(None, map(str.split, lines)))
    else:
        passages = chain.from_iterable(unwrap([lines]))
        sentences = [found for text in passages for _, found in tokenizing.sentences(text) if found]
    if not sentences:
        raise ValueError("there is no word to explain; give a sentence")
    if not set(words) <= {word for found in sentences for word in found}:
        raise ValueError("--word names a word that is not among the tokens; spell it as they do")
    for i, explanation in enumerate(map(tagger.explain, sentences)):
        if as_json:
            click.echo(json.dumps(explanation.to_dict()))
        else:
            shown = [t.text(features) for t in explanation if not words or t.word in words]
            click.echo("\n" * bool(i) + "\n\n".join([explanation.summary(), *shown]))
