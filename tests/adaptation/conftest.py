import pytest

from tests.cli.conftest import _in_an_empty_folder  # noqa: F401 - A fixture.


@pytest.fixture(scope="session")
def base(tagger):
    """The tagger to adapt."""
    return tagger


@pytest.fixture(scope="session")
def base_path(base, tmp_path_factory):
    path = tmp_path_factory.mktemp("base") / "base.dms"
    base.save(path)
    return str(path)


def labelled(text):
    """A sentence from "the zorbex/NN", in which a bare word is unlabelled."""
    return [(word, tag or None) for word, _, tag in (t.partition("/") for t in text.split())]


def tag_of(tagger, word, sentence):
    return dict(tagger.tag(sentence.split()))[word]
