import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sitegen.content.slugs import slugify


@pytest.mark.parametrize(
    ("text", "slug"),
    [
        ("What's new in 3.11?", "whats-new-in-3.11"),
        ("Cafe\u0301 / Thé", "café-thé"),
        ("हिन्दी भाषा", "हिन्दी-भाषा"),
        ("İstanbul", "istanbul"),
        ("C++ and F#", "c-plus-plus-and-f-sharp"),
        ("😀", "u1f600"),
        ("NUL", "nul-page"),
        (" ", "untitled"),
    ],
)
def test_a_slug_keeps_the_words(text, slug):
    assert slugify(text) == slug


def test_long_names_are_cut_and_stay_apart():
    one, other = slugify("語" * 100 + "a"), slugify("語" * 100 + "b")
    assert one != other and len(one.encode()) <= 150


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.text())
def test_any_text_gives_a_safe_name(text):
    slug = slugify(text)
    assert slug.strip(".") and not set(slug) & set('/\\:*?"<>|#% \0')
