"""Every recorded suite. Those that may not be copied run only when they lie beside the checkout."""

import json
from pathlib import Path

import pytest

from engine import TemplateError
from tests.engine.conformance import CASES, check

SHARED = Path(__file__).resolve().parents[3] / "shared" / "conformance"
PUBLIC = SHARED / "public" / "apache-velocity.jsonl"
SUITES = {path.stem: path for path in sorted(CASES.glob("*.jsonl"))} | {"apache-velocity": PUBLIC}
# A case that fails goes here, as ("suite", "id"): "reason".
EXPECTED_FAILURES = {}
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared/conformance is not there")


def cases_of(suite):
    if not SUITES[suite].exists():
        pytest.skip(f"{suite} is not beside the checkout")
    with SUITES[suite].open(encoding="utf-8") as lines:
        return {case["id"]: case for case in map(json.loads, lines)}


def fault(case):
    try:
        check(case)
    except (AssertionError, TemplateError, pytest.fail.Exception) as error:
        return str(error)
    return None


# One test a suite: pytest takes longer to set up a test than the engine takes to run a case.
@pytest.mark.parametrize("suite", SUITES)
def test_every_case_gives_its_recorded_output(suite):
    cases = {name: case for name, case in cases_of(suite).items() if (suite, name) not in EXPECTED_FAILURES}
    assert cases
    assert {name: why for name, case in cases.items() if (why := fault(case))} == {}


if EXPECTED_FAILURES:

    @pytest.mark.parametrize(
        ("suite", "name"),
        [
            pytest.param(*key, marks=pytest.mark.xfail(reason=why, strict=True))
            for key, why in EXPECTED_FAILURES.items()
        ],
    )
    def test_a_known_failure_still_fails(suite, name):
        check(cases_of(suite)[name])


@needs_shared
def test_copied_suites_equal_their_originals():
    originals = [SHARED / "context.json", *(SHARED / "cases").glob("*.jsonl")]
    assert [each.name for each in originals if (CASES / each.name).read_bytes() != each.read_bytes()] == []
