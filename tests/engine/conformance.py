"""Runs the cases that hold a template and what the Java engines make of it, for every language."""

import json
from pathlib import Path

import pytest

from engine import DictLoader, Engine, TemplateError

CASES = Path(__file__).parent / "cases"
CONTEXT = (CASES / "context.json").read_text(encoding="utf-8")
SUFFIXES = {"vtl": ".vm", "vtl-1.7": ".vm", "ftl": ".ftl", "jetx": ".jetx"}


def load_cases(suite, expected_failures=None):
    """A suite as pytest parameters: the name of a file in cases/, or a path. Failures map id to reason."""
    path = CASES / f"{suite}.jsonl" if isinstance(suite, str) else suite
    with path.open(encoding="utf-8") as lines:
        cases = [json.loads(line) for line in lines]
    marks = {
        name: pytest.mark.xfail(reason=why, strict=True) for name, why in (expected_failures or {}).items()
    }
    return [pytest.param(case, id=case["id"], marks=marks.get(case["id"], ())) for case in cases]


def render(case):
    name = "main" + SUFFIXES[case["dialect"]]
    engine = Engine(
        DictLoader({**case.get("files", {}), name: case["template"]}),
        properties=case.get("config", {}),
        compat="1.7" if case["dialect"] == "vtl-1.7" else "2",
    )
    return engine.get_template(name).render(case.get("context", json.loads(CONTEXT)))


def check(case):
    if "error" in case:
        with pytest.raises(TemplateError):
            render(case)
    else:
        output = render(case)
        assert output == case["output"], f"{case['template']!r} gave {output!r}, not {case['output']!r}"
