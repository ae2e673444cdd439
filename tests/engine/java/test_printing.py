from datetime import date
from decimal import Decimal

import pytest

from engine.runtime.java.failures import JavaError
from engine.runtime.java.printing import to_string


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (9999999.0, "9999999.0"),
        (1e7, "1.0E7"),
        (0.001, "0.001"),
        (-0.000999, "-9.99E-4"),
        (1.5e300, "1.5E300"),
        (5e-324, "4.9E-324"),
        (-0.0, "-0.0"),
        (float("-inf"), "-Infinity"),
        (float("nan"), "NaN"),
        (Decimal("9.90"), "9.90"),
        ([None, True, (1, "a")], "[null, true, [1, a]]"),
        ({"a": {"b": []}}, "{a={b=[]}}"),
        ({"pear", "fig", "apple"}, "[apple, fig, pear]"),
        (date(2024, 5, 17), "2024-05-17"),
    ],
)
def test_a_value_prints_as_in_java(value, printed):
    assert to_string(value) == printed


def test_a_container_that_holds_itself_prints():
    items, mapping = [], {}
    items.append(items)
    mapping["me"] = mapping
    assert to_string([items, mapping]) == "[[(this Collection)], {me=(this Map)}]"


@pytest.mark.parametrize("grow", [lambda inner: [inner, inner], lambda inner: [inner]], ids=["wide", "deep"])
def test_a_value_too_large_to_print_is_refused(grow):
    value = ["x"]
    for _ in range(300):
        value = grow(value)
    with pytest.raises(JavaError, match="limit"):
        to_string(value)
