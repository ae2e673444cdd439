from decimal import Decimal

import pytest

POSTS = [{"year": 2021}, {"year": 2019}, {"year": 2024}, {}]

# Recorded from VelocityTools 3.1. An empty result is null.
RECORDED = """
add(1,2)=3 add(1,2.0)=3.0 add("1","2.5")=3.5 add(1,2,3)=6 add("1.0",1)=2 add(1,"x")= add(1,$x)= add(true,1)=
add("1,234",1)=1235 add("12px",1)=13 add(2147483647,1)=2147483648 sub(5,1,1)=3 mul(2,2.5)=5.0 div(7,2)=3.5
div(6,2)=3 div(6.0,2)=3.0 div(1,0)= div(8,2,2)=2 pow(2,3)=8 pow(2,-1)=0.5 pow(2.0,2)=4.0 pow(-1,0.5)=NaN
idiv(-7,2)=-3 idiv(7.9,2)=3 idiv(1,0.5)= mod(-7,3)=-1 mod(7.5,2)=1 mod(1,0)= max(1.0,2)=2.0 min(1,2,0)=0
abs("-3.5")=3.5 ceil(1.2)=2 floor(-1.2)=-2 round(2.5)=2 round(3.5)=4 roundTo(2,1.005)=1.0 roundTo(1,1.25)=1.3
roundTo(1,-1.25)=-1.2 roundTo(0,2.5)=2.5 roundTo(2,3)=3.0 toInteger("3.9")=3 toInteger("x")= toDouble(3)=3.0
toNumber("3.0")=3 toNumber("1E3")=1000 toNumber(".5")=0.5 getTotal([3,1,2])=6 getTotal([])=0 getTotal(1,2)=3
getTotal(["a"])= getTotal([1.5,1.5])=3.0 getTotal($posts,"year")=6064 getAverage([3,1,2])=2
getAverage(1,2)=1.5 bitwiseOr(1,2,4)=7 bitwiseAnd(6,3)=2 bitwiseXOr(6,3)=5 bitwiseOr(1.5,2)=3
"""


@pytest.mark.parametrize("case", RECORDED.split())
def test_math_gives_what_velocity_tools_gives(render, case):
    call, expected = case.split("=")
    assert render(f"$!math.{call}", posts=POSTS) == expected


def test_decimals_mix_with_other_numbers(render):
    assert render("$math.add($price, 0.1) $math.mul($price, 2)", price=Decimal("9.90")) == "10.0 19.8"


def test_huge_results_stay_small(render):
    template = "$math.pow(2, 100) $math.pow(9, 999999999) $math.roundTo(999999999, 0.5) [$!math.ceil($big)]"
    assert render(template, big=10**400) == "1.2676506002282294E30 Infinity 0.5 []"


def test_more_places_than_a_number_has_leave_it_alone(render):
    assert render("$math.roundTo(40, 1.005) $math.roundToInt(2.6)") == "1.005 3"


def test_the_mean_of_nothing_is_null(render):
    assert render("[$!math.getAverage([])]") == "[]"
