import re
from importlib import import_module
from pathlib import Path

import pytest

import sitegen
from sitegen.patterns import lazy_pattern


def test_a_pattern_is_compiled_only_when_it_is_used():
    broken = lazy_pattern("(")
    with pytest.raises(re.error):
        broken.match("")
    assert lazy_pattern("a+", re.IGNORECASE).sub("-", "bAab") == "b-b"


def test_every_pattern_that_has_a_name_compiles():
    root = Path(sitegen.__file__).parent
    files = [file for file in root.rglob("*.py") if "= lazy_pattern(" in file.read_text(encoding="utf-8")]
    names = [".".join(("sitegen", *file.relative_to(root).with_suffix("").parts)) for file in files]
    values = [
        value for name in names for value in vars(import_module(name.removesuffix(".__init__"))).values()
    ]
    groups = [value.groups for value in values if type(value) is type(lazy_pattern(""))]
    assert len(groups) >= len(files) > 0
