import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from nltk_dms import DMSTagger
from tests import invented

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def _existing(folder):
    if not folder.is_dir():
        pytest.skip(f"needs the folder {folder.name}; docs/development.md gives the layout")
    return folder


@pytest.fixture(scope="session")
def corpora():
    """The folder of real corpora."""
    if not os.environ.get("NLTK_DMS_CORPORA"):
        pytest.skip("needs real corpora: set NLTK_DMS_CORPORA to their folder")
    return _existing(Path(os.environ["NLTK_DMS_CORPORA"]).resolve())


@pytest.fixture(scope="session")
def samples(corpora):
    return _existing(corpora.parent / "samples")


@pytest.fixture(scope="session")
def nltk_data(corpora):
    return _existing(corpora.parent / "nltk_data")


@pytest.fixture(scope="session")
def tagger():
    """A tagger trained on the invented corpus."""
    return DMSTagger.train(invented.documents(), progress=False)


@pytest.fixture(scope="session")
def shipped():
    return DMSTagger()
