"""The built-ins that escape text, and those that make and unmake markup."""

import re
from collections.abc import Callable

from engine.errors import TemplateError
from engine.languages.ftl.runtime.built_ins.signatures import BuiltIn, anything, text, word
from engine.languages.ftl.runtime.output_formats import (
    MarkupOutput,
    OutputFormat,
    escape_rtf,
    escaped,
    markup,
)
from engine.languages.ftl.runtime.printing import text_of
from engine.languages.ftl.runtime.settings import compatibility_level, settings_of
from engine.languages.ftl.runtime.values import mismatch
from engine.runtime.java.charsets import checked_charset
from engine.runtime.java.failures import JavaError
from engine.runtime.markup import Markup, escape, escape_xml, plain
from engine.runtime.render import Render

_NOT_ESCAPED = re.compile(r"""[<>"']|&(?!(?:amp|lt|gt|quot|apos|#39);)""")
_CONTROLS = r"\x00-\x1f\x7f-\x9f\u2028\u2029"
# These would end or comment out a script. So might the same at the very start or end of the text.
_ENDS_SCRIPT = r"(?:^|(?<=<))/|(?:^|(?<=^[\]-])|(?<=\]\])|(?<=--))>|<(?=[!?]|\Z)"
_JS = re.compile(rf"""[{_CONTROLS}"'\\]|{_ENDS_SCRIPT}""")
_JSON = re.compile(rf"""[{_CONTROLS}"\\]|{_ENDS_SCRIPT}""")
_ANYWHERE = re.compile(rf"""[{_CONTROLS}"'\\<>&]""")
_JAVA = re.compile(r"""[\x00-\x1f"\\]""")
_SHORT = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\f": r"\f", "\b": r"\b", "\\": r"\\"}


def _for_markup(change: Callable[[str], str], apostrophe_since: int = 0) -> BuiltIn:
    """A built-in that escapes for a markup language.

    With autoescape on the result is markup, and text that is escaped already stays as it is.
    With it off, `'` is left alone below the compatibility level `apostrophe_since`.
    """

    def apply(render: Render, value: str) -> str:
        if not render.catalog.autoescape:
            changed = change(plain(value))
            is_older = compatibility_level(render.properties) < apostrophe_since
            return changed.replace("&#39;", "'") if is_older else changed
        if isinstance(value, Markup) and not _NOT_ESCAPED.search(value):
            return value
        changed = change(plain(value))
        return Markup(changed) if changed != value else changed

    return BuiltIn(apply, sees_render=True)


def _quote(render: Render, value: str, special: re.Pattern[str], backslashed: str, hexadecimal: bool) -> str:
    def replace(found: re.Match[str]) -> str:
        render.spend(1)
        character, code = found[0], ord(found[0])
        if character in _SHORT or character in backslashed:
            return _SHORT.get(character, "\\" + character)
        if special is _JAVA:
            return f"\\u{code:04x}"
        return f"\\x{code:02X}" if hexadecimal and code < 256 else f"\\u{code:04X}"

    return special.sub(replace, plain(value))


def _for_script(special: re.Pattern[str], backslashed: str, hexadecimal: bool = False) -> BuiltIn:
    return BuiltIn(
        lambda render, value: _quote(render, value, special, backslashed, hexadecimal), sees_render=True
    )


def _url(kept: str) -> BuiltIn:
    def encode(render: Render, value: str, charset: str | None = None) -> str:
        from urllib.parse import quote

        settings = settings_of(render)
        charset = charset or settings.url_escaping_charset or settings.output_encoding or "utf-8"
        render.spend(len(value) // (4 if value.isascii() else 1))
        try:
            return quote(plain(value), "!*'()" + kept, checked_charset(charset), "replace")
        except JavaError:
            raise TemplateError(f"there is no character set {charset[:40]!r}") from None

    return BuiltIn(encode, text, (word,), sees_render=True)


def _markup_string(value: object) -> str:
    if not isinstance(value, str):
        mismatch("markup", value)
    return plain(value)


def as_markup(render: Render, value: object, form: OutputFormat, escaping: bool) -> str:
    """?esc with `escaping`, and ?no_esc without."""
    found = text_of(render, value)
    if type(found) is not MarkupOutput:
        found = markup(escaped(found, form) if escaping else found, form)
        render.make_text(len(found))
    return found


LEGACY_ESCAPES = ("html", "web_safe", "xhtml", "xml", "rtf")
BUILT_INS = {
    **dict.fromkeys(("html", "web_safe"), _for_markup(escape, apostrophe_since=20)),
    "xhtml": _for_markup(escape),
    "xml": _for_markup(escape_xml),
    "rtf": BuiltIn(lambda value: escape_rtf(plain(value))),
    "js_string": _for_script(_JS, "\"'/>", hexadecimal=True),
    "json_string": _for_script(_JSON, '"/'),
    "j_string": _for_script(_JAVA, '"'),
    "url": _url(""),
    "url_path": _url("/"),
    "markup_string": BuiltIn(_markup_string, anything),
}
# Under autoescape a quote would become an entity, which a script does not read. These leave none.
UNDER_AUTOESCAPE = dict.fromkeys(("js_string", "json_string"), _for_script(_ANYWHERE, ""))
