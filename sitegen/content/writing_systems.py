"""The letters of the writing systems that put no spaces between words."""

# Ranges, to stand in a pattern's `[...]`. They take a while to compile, so each pattern waits for its use.
HAN_AND_KANA = (
    "\u2e80-\u2fdf\u3005-\u3007\u3041-\u30fa\u30fc-\u312f\u31a0-\u31ff\u3400-\u4dbf\u4e00-\u9fff"
    "\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff"
)
CJK_PUNCTUATION = (
    "\u3000-\u3004\u3008-\u303f\u30fb\ufe10-\ufe1f\ufe30-\ufe6f"
    "\uff01-\uff0f\uff1a-\uff20\uff3b-\uff40\uff5b-\uff65"
)
# Thai, Lao, Burmese and Khmer
SOUTHEAST_ASIAN = "\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff"
# The bytes that start no character of these scripts in UTF-8.
_OTHER_BYTES = bytes([*range(0xE0), 0xE2])


def may_be_east_asian(text: str) -> bool:
    """Whether the text may have letters of these scripts. False positives are possible."""
    return not text.isascii() and bool(text.encode(errors="replace").translate(None, _OTHER_BYTES))
