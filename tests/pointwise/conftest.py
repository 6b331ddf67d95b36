import pytest

from tests.pointwise.invented import KINDS, train


@pytest.fixture(scope="package", params=KINDS)
def model(request):
    return train(request.param)


@pytest.fixture(scope="package")
def segmenter():
    return train("Segmenter")


@pytest.fixture(params=["default", "paper"])
def preset(request):
    return request.param
