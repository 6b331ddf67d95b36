import pytest

from nltk_dms.tokenize import backend


@pytest.fixture(scope="session")
def kernel():
    pytest.importorskip("nltk_dms.kernel._core", reason="needs the compiled tokeniser")
    return backend.compiled_tokenizer()


@pytest.fixture(scope="session")
def reference():
    return backend.reference_tokenizer()


@pytest.fixture(scope="session", params=["kernel", "reference"])
def twin(request):
    """Each of the two tokenisers."""
    return request.getfixturevalue(request.param)
