"""Reads what follows an opening fence, as MkDocs, Hugo, Zola and Docusaurus write it."""

import re

from sitegen.content.markdown.errors import MarkdownError
from sitegen.patterns import lazy_pattern

# `rust,ignore`, `js{1,3}`, `ruby:app.rb`, `{r}` and `{.python}` all start with the language.
_LANGUAGE = lazy_pattern(r"[{\s.]*+(?:language-)?(\w[\w+#.-]*+)(?!=)")
_OPTION = lazy_pattern(
    r"\{(?P<ranges>\s*+\d[\d\s,-]*+)\}"
    r"""|(?<![\w.#:/-])(?P<name>[a-zA-Z_][\w-]*+)(?:\s*+=\s*+(?:"(?P<double>[^"]*+)"|'(?P<single>[^']*+)'"""
    r"|[\[{](?P<list>[^\]}]*+)[\]}]"
    r"|(?P<bare>[^\s,}]*+(?>(?:[ ,]++\d[\d-]*+(?![^\s,}]))*))))?"  # Zola writes `hl_lines=1 3-5`.
)
_RANGE = lazy_pattern(r"(\d{1,9})(?:(-)(\d{1,9})?)?")

Options = dict[str, str | bool]


def language_of(info: str) -> str:
    """The language in small letters, or ""."""
    named = _LANGUAGE.match(info)
    return named[1].lower() if named else ""


def starts_with_ranges(info: str) -> bool:
    """Whether it is like `{2,4}`, whose first number is no language where options are read."""
    return info.lstrip().startswith("{") and language_of(info)[:1].isdigit()


def options_of(info: str) -> Options:
    """All that follows the language, by names in small letters. A name with no value is true."""
    named = None if starts_with_ranges(info) else _LANGUAGE.match(info)
    options: Options = {}
    for found in _OPTION.finditer(info, named.end() if named else 0):
        name = (found["name"] or "hl_lines").lower()
        if found.lastgroup == "name":
            options[name] = True
        elif found.lastgroup == "list":
            options[name] = " ".join(re.findall(r"""[^\s,"']++""", found["list"]))
        else:
            value = found[found.lastgroup or 0]
            options[name] = {"true": True, "false": False}.get(value, value) if found["bare"] else value
    return options


def line_numbers(options: Options, name: str, count: int, what: str) -> list[int]:
    """The lines that an option such as "2 4-5 9-" names, among the `count` lines of `what`."""
    written = options.get(name, "")
    if isinstance(written, bool):
        raise MarkdownError(f"{name} needs a value", hint=f'write it as {name}="2 4-5"')
    numbers: list[int] = []
    for part in re.findall(r"[^\s,]++", written.replace(" - ", "-")):
        found = _RANGE.fullmatch(part)
        if not found or not 0 < int(found[1]) <= int(found[3] or found[1]):
            hint = f'write it as {name}="2 4-5", and count from 1'
            raise MarkdownError(f"'{part}' in {name} is not a line or a range of lines", hint=hint)
        first = int(found[1])
        last = int(found[3]) if found[3] else max(count, first) if found[2] else first
        if last > count:
            lines = "1 line" if count == 1 else f"{count} lines"
            raise MarkdownError(f"{name} names line {last}, but {what} has {lines}")
        numbers += range(first, last + 1)
    return numbers
