"""The order of ?sort for strings: by letter, then by accent, then by case, as in a dictionary."""

import unicodedata
from functools import lru_cache

_PUNCTUATION = "_¯,;:!¡?¿/.´`^¨~·¸'\"«»()[]{}§¶@¤¢$£¥*\\&#%+±÷×<=>¬|¦°µ"
_MINOR = (
    " \xa0\r\t\n\f\v\u0301\u0300\u0306\u0302\u030c\u030a\u030d\u0308\u030b\u0303\u0307\u0304\u0327\u0328-"
)
_LIGATURES = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "þ": "th", "Þ": "TH"}


def collation_key(text: str) -> tuple[list[int], list[int], list[bool]]:
    weights = [weight for character in text for weight in _weights(character)]
    return (
        [letter for letter, _, _ in weights if letter],
        [accent for _, accent, _ in weights],
        [is_capital for _, _, is_capital in weights],
    )


@lru_cache(maxsize=4096)
def _weights(character: str) -> tuple[tuple[int, int, bool], ...]:
    if character in _PUNCTUATION:
        return ((1 + _PUNCTUATION.index(character), 0, False),)
    parts = _LIGATURES.get(character) or unicodedata.normalize("NFD", character)
    return tuple(_weight(part) for part in parts)


def _weight(character: str) -> tuple[int, int, bool]:
    """The sort key of a character. Spaces and hyphens count as little as accents do."""
    if character in _MINOR or unicodedata.combining(character):
        return 0, _MINOR.find(character) + 1 or ord(character), False
    return len(_PUNCTUATION) + 1 + ord(character.lower()[0]), 0, character.isupper()
