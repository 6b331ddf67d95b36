"""`nltk-dms info`: describe a model or a corpus."""

import json

import click

import corpora_readers
from nltk_dms.cli.corpora import ReaderOptions, all_reader_flags
from nltk_dms.cli.info.corpus import corpus_facts
from nltk_dms.cli.info.listing import listing
from nltk_dms.cli.info.model import model_facts
from nltk_dms.cli.options import EXISTING_PATH, tagset_option
from nltk_dms.cli.outputs import MODEL
from nltk_dms.cli.terminal import show
from nltk_dms.decoding.engine import SHIPPED


@click.command()
@click.argument("paths", nargs=-1, type=EXISTING_PATH)
@click.option("--json", "as_json", is_flag=True, help="Print everything, as JSON.")
@tagset_option("Show a model's tags, or count a corpus's, in this tag set.")
@all_reader_flags
def command(
    paths: tuple[str, ...], as_json: bool, tagset: str | None, reader_options: ReaderOptions
) -> None:
    """Describe a model file or a corpus; with no PATHS, the English model.

    For a corpus, this shows what training would see: run it first on unfamiliar files.
    """
    names_model = any(MODEL.matches(path) or path.lower().endswith(".dms") for path in paths)
    if names_model and len(paths) > 1:
        raise click.UsageError("name one model, or the files and folders of one corpus")
    if paths and not names_model:
        if tagset == "ontonotes":
            raise click.UsageError("a corpus cannot be mapped to those tags; drop --tagset")
        facts = corpus_facts(corpora_readers.open_corpus(paths, **reader_options), tagset)
    elif reader_options:
        raise click.UsageError("the reader options are for a corpus; name one")
    else:
        facts = model_facts(paths[0] if paths else SHIPPED, tagset)
    text = json.dumps(facts, indent=2, ensure_ascii=False) if as_json else listing(facts)
    show(text)
