import pytest

from nltk_dms import BidirectionalTagger
from tests.bidirectional.models import documents


@pytest.fixture(scope="session")
def tagger():
    return BidirectionalTagger.train(documents(), progress=False)
