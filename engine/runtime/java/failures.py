"""How a Java method fails, and the ceilings that keep any one call small."""

MAX_CHARACTERS = 50_000_000
MAX_ITEMS = 5_000_000
MAX_DIGITS = 4_000
MAX_NESTING = 200


class JavaError(ValueError):
    """What Java reports with an exception. The message is for the template's author."""


class JavaLimitError(JavaError):
    """A call went past a ceiling. No template can catch this and carry on."""


def check_length(characters: int) -> None:
    if characters > MAX_CHARACTERS:
        raise JavaLimitError(f"the text would be longer than the limit of {MAX_CHARACTERS:,} characters")


def check_items(items: int) -> None:
    if items > MAX_ITEMS:
        raise JavaLimitError(f"the collection would be larger than the limit of {MAX_ITEMS:,} items")


def check_digits(digits: float) -> None:
    if digits > MAX_DIGITS:
        raise JavaLimitError(f"the number would be longer than the limit of {MAX_DIGITS:,} digits")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise JavaLimitError(f"lists and maps are nested deeper than the limit of {MAX_NESTING} levels")
