"""The `--set` option of the commands that train."""

import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import click

_NOT_SETTINGS = {"preset", "seed", "n_jobs", "progress", "domain", "features", "dictionary"}

settings_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="Override a setting of the preset, as in C=0.1 or general.C=0.2.",
)


def parse_settings(given: Iterable[str]) -> dict[str, Any]:
    """Keywords for `train`. A later setting overrides an earlier one."""
    settings: dict[str, Any] = {}
    for text in given:
        key, equals, value = (part.strip() for part in text.partition("="))
        role, _, name = key.replace("-", "_").rpartition(".")
        if not (name and equals) or name in _NOT_SETTINGS:
            raise click.BadParameter(
                f"{text!r} is not a setting's NAME=VALUE, such as C=0.1", param_hint="--set"
            )
        if not role:
            settings[name] = _parse_value(value)
            continue
        earlier = settings.get(name, {})
        if not isinstance(earlier, dict):
            earlier = {"domain": earlier, "general": earlier}
        settings[name] = {**earlier, role: _parse_value(value)}
    return settings


def _parse_value(text: str) -> Any:
    for parse in (json.loads, float):
        with suppress(ValueError):
            return parse(text)
    return {"true": True, "false": False}.get(text.lower(), text)
