import pytest

from engine import Engine
from engine.tools import TOOLS


@pytest.fixture
def render():
    def render(template, *, autoescape=True, **context):
        return Engine(autoescape=autoescape).from_string(template).render({**TOOLS, **context})

    return render
