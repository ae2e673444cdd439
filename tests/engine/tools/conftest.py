import pytest

from engine import Engine
from engine.host import Observer, tools_for
from sitegen.model.collation import natural_key

TOOLS = tools_for(Observer(), natural_key)


@pytest.fixture
def render():
    def render(template, *, autoescape=True, **context):
        return Engine(autoescape=autoescape).from_string(template).render({**TOOLS, **context})

    return render
