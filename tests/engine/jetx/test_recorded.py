"""The outputs in recorded.jsonl are those of jetbrick-template 1.2.13 on Java 17, in UTC and English."""

from pathlib import Path

import pytest

from tests.engine.conformance import check, load_cases


@pytest.mark.parametrize("case", load_cases(Path(__file__).with_name("recorded.jsonl")))
def test_the_output_is_jetbrick_s(case):
    check(case)
