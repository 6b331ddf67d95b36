"""The `--set` option of the commands that train."""

import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import click

# Keywords of `train` that have a flag of their own, or that no text can give.
_NOT_SETTINGS = {"preset", "seed", "n_jobs", "progress", "domain", "features", "dictionary"}

settings_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="Override a setting of the preset, as in C=0.1 or general.C=0.2.",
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
