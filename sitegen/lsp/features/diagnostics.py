"""A file's diagnostics as an editor shows them, and the quick fix for a "did you mean"."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from lsprotocol import types

from engine import Engine, TemplateError
from engine.host import Source
from engine.host.analysis import Outline, outline_template
from sitegen.diagnostics import Diagnostic
from sitegen.lsp.text import Text
from sitegen.render.templates.errors import diagnostic_of

_SOURCE = "sitegen"
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}
_UNDERLINED = re.compile(r"""\$!?\{[\w.]+\}|[<$#@!{]*[^\s"'()<>\[\]{},$]+(?<![.:;])|\S""")
_MEANT = re.compile(r"""^hint: did you mean (?:'(.+)'|"(.+)"|[$#@]*([\w.-]+)(?:\(\))?)\?$""", re.MULTILINE)
_NAMES = re.compile(r"\w+(?:\.\w+)*")
_VALUE = re.compile(r"""[^\s"'()<>\[\]#?,]+""")
_FRAGMENT = re.compile(r"""#[^\s"'()<>\[\]]+""")
_QUOTED = re.compile(r"""(?<=["'])[^"'\n:]+""")
# A call's wrong argument may be some lines below the place of the diagnostic.
_SEARCHED_CHARACTERS = 400


def outline_alone(text: Text) -> Outline:
    """The outline of a template that is in no site. Raises TemplateError if it does not parse."""
    return outline_template(Engine(), Source(text.string, text.file), text.file, text.language)


def syntax_errors(text: Text) -> list[Diagnostic]:
    """The diagnostics of a file that is in no site."""
    try:
        return [] if text.is_markdown else list(map(diagnostic_of, outline_alone(text).faults))
    except TemplateError as error:
        return [diagnostic_of(error)]


def to_editor(text: Text, diagnostic: Diagnostic) -> types.Diagnostic:
    start = text.offset_of(diagnostic.line, diagnostic.column)
    word = _UNDERLINED.match(text.string, start) if diagnostic.column else None
    hint = [f"hint: {diagnostic.hint}"] if diagnostic.hint else []
    return types.Diagnostic(
        text.range(start, word.end() if word else text.line_end(start)),
        "\n".join([diagnostic.message, *diagnostic.notes, *hint]),
        _SEVERITIES[diagnostic.severity],
        diagnostic.name or None,
        source=_SOURCE,
    )


def quick_fixes(text: Text, diagnostics: list[types.Diagnostic]) -> Iterator[types.CodeAction]:
    for diagnostic in diagnostics:
        hint = _MEANT.search(diagnostic.message) if diagnostic.source == _SOURCE else None
        if hint and (span := _misspelt(text, diagnostic, hint)):
            meant = hint[hint.lastindex or 0]
            yield types.CodeAction(
                f"Change to {meant}",
                types.CodeActionKind.QuickFix,
                [diagnostic],
                is_preferred=True,
                edit=types.WorkspaceEdit({text.uri: [types.TextEdit(text.range(*span), meant)]}),
            )


def _misspelt(text: Text, diagnostic: types.Diagnostic, hint: re.Match[str]) -> tuple[int, int] | None:
    """The span that a hint corrects: of those near the diagnostic that it names, the most like the hint."""
    meant, message = hint[hint.lastindex or 0], diagnostic.message.partition("\n")[0]
    start = text.offset(diagnostic.range.start)
    while hint[3] and start and re.match(r"[\w.]", text.string[start - 1]):  # From a method to its reference.
        start -= 1
    near = text.string[start : start + _SEARCHED_CHARACTERS]
    if hint[3]:
        spans = list(_name_spans(near, message, meant))
    else:
        pattern = _QUOTED if hint[2] else _FRAGMENT if meant.startswith("#") else _VALUE
        spans = [found.span() for found in pattern.finditer(near) if _is_named(found[0].lstrip("#"), message)]
    spans = [span for span in spans if not f"{meant}.".startswith(near[slice(*span)] + ".")]
    best = max(spans, key=lambda span: SequenceMatcher(None, near[slice(*span)], meant).ratio(), default=None)
    return best and (start + best[0], start + best[1])


def _name_spans(near: str, message: str, meant: str) -> Iterator[tuple[int, int]]:
    """The spans that a name may replace: the first reference's start if it has dots, or else one word."""
    if "." not in meant:
        yield from (found.span() for found in re.finditer(r"\w+", near) if _is_named(found[0], message))
    elif reference := _NAMES.search(near):
        words = re.finditer(r"\w+", reference[0])
        yield from ((reference.start(), reference.start() + word.end()) for word in words)


def _is_named(word: str, message: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(word)}(?!\w)", message))
