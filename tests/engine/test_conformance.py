"""Every recorded suite. Those that may not be copied run only when they lie beside the checkout."""

from pathlib import Path

import pytest

from tests.engine.conformance import CASES, check, load_cases

SHARED = Path(__file__).resolve().parents[3] / "shared" / "conformance"
PUBLIC = SHARED / "public" / "apache-velocity.jsonl"
# A case that fails goes here, as "id": "reason", under its suite's name.
EXPECTED_FAILURES = {}
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared/conformance is not there")


def cases_of(*suites):
    return [case for suite in suites for case in load_cases(suite, EXPECTED_FAILURES.get(suite.stem))]


@pytest.mark.parametrize("case", cases_of(*sorted(CASES.glob("*.jsonl"))))
def test_output_is_as_recorded(case):
    check(case)


@needs_shared
@pytest.mark.parametrize("case", cases_of(PUBLIC) if SHARED.is_dir() else [None])
def test_apache_velocitys_own_templates_render_as_recorded(case):
    check(case)


@needs_shared
def test_copied_suites_equal_their_originals():
    originals = [SHARED / "context.json", *(SHARED / "cases").glob("*.jsonl")]
    assert [each.name for each in originals if (CASES / each.name).read_bytes() != each.read_bytes()] == []
