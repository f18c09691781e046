"""Numbers as people read them, against the standard library's decimals."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from ssg_core.algorithms.base import count_text
from ssg_core.base.rationals import decimal


@given(st.integers(1, 10**6), st.integers(2, 14), st.integers(2, 6), st.sampled_from([1, -1]))
def test_a_small_number_keeps_its_significant_digits(numerator, zeros, digits, sign):
    denominator = (numerator + 7) * 10**zeros
    text, exact = decimal(fmpq(sign * numerator, denominator), digits)
    assert Decimal(text) == Context(digits, ROUND_HALF_UP).divide(sign * numerator, denominator)
    assert exact == (Decimal(text) * denominator == sign * numerator)


@pytest.mark.parametrize(
    ("x", "text"),
    [("2/3", "0.667"), ("12345/100", "123.5"), ("12345", "12345"), ("12345678901", "1.23e10"), ("1/8", "0.125")],
)
def test_other_numbers_have_about_three_digits(x, text):
    assert decimal(fmpq(*map(int, x.split("/"))))[0] == text


@pytest.mark.parametrize(("count", "text"), [(40_320, "40,320"), (6.74e9, "6.7e9"), (9.97e12, "1.0e13")])
def test_a_large_count_is_rounded_to_two_digits(count, text):
    assert count_text(math.log(count)) == text
