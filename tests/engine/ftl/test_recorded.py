"""Templates with the output that FreeMarker 2.3.31 gave them, one file in cases/ for each topic."""

from pathlib import Path

import pytest

from tests.engine.conformance import check, load_cases

SUITES = sorted((Path(__file__).parent / "cases").glob("*.jsonl"))


@pytest.mark.parametrize("case", [case for suite in SUITES for case in load_cases(suite)])
def test_output_is_freemarkers(case):
    check(case)
