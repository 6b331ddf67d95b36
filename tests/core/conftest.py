import pytest

from nltk_dms import DMSTagger
from tests import invented


@pytest.fixture(scope="session")
def tagger():
    """A tagger trained on the invented corpus."""
    return DMSTagger.train(invented.documents(), progress=False)


@pytest.fixture(scope="session")
def shipped():
    return DMSTagger()
