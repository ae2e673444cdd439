"""The two spellings of FreeMarker's own names: `upper_case` and `#elseif`, or `upperCase` and `#elseIf`."""

import re

from engine.errors import Source

_CAPITAL = re.compile("(?<=[a-z])[A-Z]")
_CAMEL_DIRECTIVES = ("elseIf", "forEach", "noEscape", "outputFormat", "autoEsc", "noAutoEsc")
_LOWER_DIRECTIVES = tuple(name.lower() for name in _CAMEL_DIRECTIVES)


class Spelling:
    """Gives each name in its older spelling, and holds one template to one of the two."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._first: tuple[str, bool] | None = None

    def name(self, written: str, at: int) -> str:
        """The older spelling of the name of a built-in, a special variable, a setting or a parameter."""
        older = _CAPITAL.sub(lambda capital: "_" + capital[0].lower(), written)
        if "_" in older:
            self._note(written, older != written, at)
        return older

    def directive(self, written: str, at: int) -> str:
        if written not in _CAMEL_DIRECTIVES and written not in _LOWER_DIRECTIVES:
            return written
        self._note(written, written in _CAMEL_DIRECTIVES, at)
        return written.lower()

    def _note(self, written: str, is_camel: bool, at: int) -> None:
        self._first = self._first or (written, is_camel)
        if self._first[1] != is_camel:
            message = (
                f"{written} is not in the naming convention of {self._first[0]}, earlier in the template"
            )
            raise self._source.error(message, at, "use camel case for all of FreeMarker's names, or for none")
