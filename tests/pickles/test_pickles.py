"""Pickles are stored data. `make.py` wrote each archive here, under the release that it names."""

import copy
import io
import pickle
import subprocess
import sys
import tarfile
import warnings
from functools import cache
from pathlib import Path

import pytest

from nltk_dms import DMSTagger, pickles
from tests.pickles.make import TOKENS, answer

RELEASES = ["0.1.0-64a0058", "0.1.0-209d092", "0.2.0"]


@cache
def stored(release):
    with tarfile.open(Path(__file__).with_name(f"{release}.tar.xz")) as archive:
        return {entry.name: archive.extractfile(entry).read() for entry in archive}


ALL = [(release, name) for release in RELEASES for name in stored(release)]
TRAINED = [(release, name) for release, name in ALL if not name.startswith("english")]


def our_names(content):
    """The names in this package that a pickle holds."""
    names = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            if module.startswith("nltk_dms"):
                names.add(f"{module}.{name}")
            return super().find_class(module, name)

    Recorder(io.BytesIO(content)).load()
    return names


@pytest.mark.parametrize(("release", "name"), TRAINED)
def test_a_stored_pickle_gives_its_answers_and_pickles_again_under_one_name(release, name):
    opened, expected = pickle.loads(stored(release)[name])
    assert answer(opened) == expected
    again = pickle.dumps(opened)
    assert our_names(again) == {"nltk_dms.pickles.restore"}
    assert answer(pickle.loads(again)) == expected


@pytest.mark.parametrize("release", RELEASES[:2])
def test_an_old_pickle_of_the_english_model_gets_todays_and_says_so(release):
    with pytest.warns(UserWarning, match="English model of another release"):
        opened = {name: pickle.loads(content)[0] for name, content in stored(release).items()}
    today = DMSTagger("universal").with_lexicon({"newt": "VERB"})
    assert answer(opened["english"]) == answer(today)
    assert answer(opened["english-general"]) == answer(DMSTagger().general)
    assert answer(opened["english-parser"])[0].startswith("(ROOT")


def test_the_english_model_pickles_as_its_checksum_and_opens_without_a_warning():
    tagger = DMSTagger("upos")
    content = pickle.dumps(tagger)
    assert len(content) < 1000
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pickle.loads(content).tag(TOKENS) == tagger.tag(TOKENS)


@pytest.mark.parametrize("release", RELEASES[:2])
def test_a_program_need_not_import_the_package_first(release):
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer)[0].tags)"
    content = stored(release)["reranking"]
    result = subprocess.run([sys.executable, "-c", program], input=content, capture_output=True)
    assert result.stdout.strip() == str(pickle.loads(content)[0].tags).encode(), result.stderr


class Named(DMSTagger):
    pass


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_a_subclass_and_its_attributes_survive_but_not_the_last_sentence(protocol):
    tagger = Named()
    tagger.name = "ward 9"
    tagger.choose_tag(["confidential"], 0, [])
    content = pickle.dumps(tagger, protocol)
    assert b"confidential" not in content
    for opened in pickle.loads(content), copy.deepcopy(tagger):
        assert (type(opened), opened.name) == (Named, "ward 9")


def test_every_class_is_at_its_home():
    for name in pickles._HOMES:
        assert pickles._class_named(name).__name__ == name


def test_no_other_missing_module_appears():
    with pytest.raises(ModuleNotFoundError):
        import nltk_dms.model.missing  # noqa: F401
