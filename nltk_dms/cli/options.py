"""The options that several subcommands take."""

import json
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from typing import Any

import click
from click.core import ParameterSource

from nltk_dms.pipeline.pool import process_count

# A command's function, and what adds an option to one.
Callback = Callable[..., None]
Decorator = Callable[[Callback], Callback]

# Whoever opens the path gives a better reason than click would, if it cannot be read.
EXISTING_PATH = click.Path(exists=True, readable=False)

# Keywords of `train` that have a flag of their own, or that no text can give.
_NOT_SETTINGS = {"preset", "seed", "n_jobs", "progress", "domain", "features", "dictionary"}

settings_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="Override a setting of the preset, as in C=0.1 or general.C=0.2.",
)


def comma_list(text: str) -> list[str]:
    """The items of a list with commas.

    Examples
    --------
    >>> comma_list("email, reviews")
    ['email', 'reviews']
    """
    return [item.strip() for item in text.split(",")]


def given_flag(names: Collection[str]) -> str | None:
    """The flag of the first of these options that the user gave to the running command."""
    context = click.get_current_context()
    for option in context.command.params:
        name = str(option.name)
        if name in names and context.get_parameter_source(name) != ParameterSource.DEFAULT:
            return option.opts[-1]
    return None


def refuse(names: Collection[str], reason: str) -> None:
    """Stop if the user gave one of these options, which would otherwise be ignored."""
    if flag := given_flag(names):
        raise click.UsageError(f"{flag} {reason}")


def tagset_option(
    text: str = "[default: classic Penn tags, or your model's own]", for_adapting: bool = False
) -> Decorator:
    """The --tagset option, with this help. UPOS tags come from a converter, which cannot adapt."""
    choices = ["ontonotes", "universal"] if for_adapting else ["ontonotes", "universal", "upos"]
    return click.option("--tagset", type=click.Choice(choices), help=text)


model_option = click.option(
    "-m", "--model", metavar="FILE", help="A model file. [default: the English model]"
)
text_field_option = click.option(
    "--text-field",
    metavar="NAME",
    help="The field that holds the texts of a CSV, TSV or JSONL file. [default: text]",
)
jobs_option = click.option(
    "-j",
    "--jobs",
    default=1,
    metavar="N",
    callback=lambda context, option, jobs: process_count(jobs),
    help="Processes to work in; -1 for one on each core. [default: 1]",
)


def parse_settings(pairs: Iterable[str]) -> dict[str, Any]:
    """Keywords for `train`. A later setting overrides an earlier one.

    Examples
    --------
    >>> parse_settings(["min-count=1", "C=0.5", "general.C=2"])
    {'min_count': 1, 'C': {'domain': 0.5, 'general': 2}}
    """
    settings: dict[str, object] = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        role, _, name = key.strip().replace("-", "_").rpartition(".")
        if not name or not equals or name in _NOT_SETTINGS:
            raise click.BadParameter(
                f"{pair!r} is not a setting's NAME=VALUE, such as C=0.1", param_hint="--set"
            )
        value = _parse_value(text.strip())
        if role:
            settings[name] = _by_role(settings.get(name, {})) | {role: value}
        else:
            settings[name] = value
    return settings


def _by_role(value: object) -> dict[str, object]:
    if isinstance(value, dict):
        return value
    return {"domain": value, "general": value}


def _parse_value(text: str) -> object:
    with suppress(ValueError):
        return json.loads(text)
    with suppress(ValueError):
        return float(text)  # JSON has no ".5".
    return {"true": True, "false": False}.get(text.lower(), text)
