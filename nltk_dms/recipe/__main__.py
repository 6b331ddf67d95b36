"""The command that rebuilds the shipped model."""

from pathlib import Path

import click

from nltk_dms.decoding.engine import Engine
from nltk_dms.english.lemmas import KIND, SHIPPED_LEMMAS
from nltk_dms.english.model import SHIPPED
from nltk_dms.extras import require
from nltk_dms.model import file
from nltk_dms.recipe.assembly import english_model
from nltk_dms.recipe.lemmas import english_lemmas
from nltk_dms.recipe.sources import Corpora
from nltk_dms.recipe.steps import Steps

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.argument("corpora", type=_FOLDER, envvar="NLTK_DMS_CORPORA")
@click.option("--wordnet", type=_FOLDER, default="/usr/share/wordnet", help="WordNet 3.0's files.")
@click.option("--work", type=Path, default="build/english", help="Keeps the finished steps.")
@click.option("--output", type=Path, default=SHIPPED, help="By default, the package's own model.")
@click.option("--jobs", default=1, help="Processes for the last step.")
@click.option("--lemmas-only", is_flag=True, help="Build just lemmas.dms, beside --output.")
def main(
    corpora: Path, wordnet: Path, work: Path, output: Path, jobs: int, lemmas_only: bool
) -> None:
    """Build the English model from CORPORA. A stopped run goes on from its last finished step."""
    lemma_model = english_lemmas(Corpora(corpora.resolve()), wordnet)
    file.write(output.with_name(Path(SHIPPED_LEMMAS).name), KIND, lemma_model)
    if lemmas_only:
        return
    require("torch", "rebuild")
    require("transformers", "rebuild")
    from nltk_dms.recipe.network import train_networks

    work.mkdir(parents=True, exist_ok=True)
    material = Steps(Corpora(corpora.resolve()), wordnet, work).material()
    Engine.trained(english_model(material, train_networks, jobs)).save(output)


if __name__ == "__main__":
    main()
