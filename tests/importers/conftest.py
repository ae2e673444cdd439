import pytest


@pytest.fixture(params=["bare", pytest.param("bundled", marks=pytest.mark.slow)])
def theme(request):
    """Runs a test with layouts that add nothing, and among the slow tests with the bundled theme too."""
    return request.param
