"""A program written against a release keeps working.

``formats/released-interface.json`` holds each released name with its parameters (the keyword-only
ones after a semicolon), and each command with its flags. A release adds to it, and never takes.
"""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import click
import pytest

from nltk_dms.cli.main import main

RELEASED = json.loads(
    (Path(__file__).parent / "formats" / "released-interface.json").read_text("utf-8")
)


def parameters(function):
    """As written in a signature, without the annotations."""
    found = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in found]
    return {str(parameter): parameter for parameter in bare}


def is_positional(parameter):
    return parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD)


@pytest.mark.parametrize(("name", "released"), RELEASED["names"].items())
def test_a_name_imports_from_where_it_did_and_takes_the_same_arguments(name, released):
    value = pkgutil.resolve_name(name)
    if released is None:  # A property, or a class that users do not call.
        return
    positional, _, keywords = (re.findall("[^, ][^,]*", part) for part in released.partition(";"))
    now = parameters(value)
    assert [text for text in now if is_positional(now[text])][: len(positional)] == positional
    assert set(keywords) <= set(now)
    added = [now[text] for text in now if text not in positional + keywords]
    assert all(new.default is not new.empty or new.kind is new.VAR_KEYWORD for new in added)


@pytest.mark.parametrize(("words", "flags"), RELEASED["commands"].items())
def test_a_command_keeps_its_flags(words, flags):
    command = main
    for word in words.split():
        command = command.get_command(click.Context(command), word)
    now = {flag for option in command.params for flag in option.opts + option.secondary_opts}
    assert set(flags.split()) <= now
