"""Turns the formulas of a converted page into MathML."""

import re
from collections.abc import Callable

from sitegen.content.html.tags import ANY_TAG, escape, unescape
from sitegen.content.markdown.code.blocks import DEFERRED, Fence
from sitegen.content.markdown.code.info_string import language_of
from sitegen.content.markdown.masking import FORMULA_END, FORMULA_START
from sitegen.patterns import lazy_pattern

# A formula within a tag, as in an image's `alt`, stays as typed.
_FORMULA = lazy_pattern(
    rf"{DEFERRED}|<{ANY_TAG}|{FORMULA_START}(?P<typed>[^<{FORMULA_START}{FORMULA_END}]++){FORMULA_END}"
)
_ERROR = lazy_pattern(r"input(\d++):(\d++): (.*?)\.?", re.DOTALL)
_TOKEN = lazy_pattern(r"%.*|\\[a-zA-Z]++|\\.|[{}]")
_DELIMITERS = {"$$": True, r"\[": True, r"\(": False, "$": False}  # Whether each displays its formula.

# Is given a bad formula as it was typed, the number of lines in it before the mistake, and the cause.
Report = Callable[[str | Fence, int, str], None]


def render_formulas(html: str, report: Report) -> str:
    """The HTML with MathML for each formula. They are converted together, so that they share labels."""
    found = [each for each in _FORMULA.finditer(html) if each["typed"] or _is_math_fence(each)]
    formulas = [unescape(each["typed"]) if each["typed"] else Fence.deferred_in(each) for each in found]
    pieces: list[str] = []
    copied = 0
    for each, mathml in zip(found, _convert(formulas, report), strict=True):
        # One that is wider than the page scrolls, which the keyboard must be able to do too.
        mathml = mathml.replace('<math display="block"', '<math display="block" tabindex="0"', 1)
        pieces += html[copied : each.start()], mathml if each["typed"] else f"<p>{mathml}</p>"
        copied = each.end()
    return ("".join(pieces) + html[copied:]).replace(FORMULA_START, "").replace(FORMULA_END, "")


def keep_formulas(html: str) -> str:
    """The HTML with each `math` fence as a displayed formula, for a script to find."""

    def as_typed(found: re.Match[str]) -> str:
        return f"<p>$$\n{escape(Fence.deferred_in(found).code)}$$</p>" if _is_math_fence(found) else found[0]

    return re.sub(DEFERRED, as_typed, html)


def _is_math_fence(found: re.Match[str]) -> bool:
    return language_of(found["info"] or "") == "math"


def _convert(formulas: list[str | Fence], report: Report) -> list[str]:
    if not formulas:
        return []
    from math_core import LatexError, LatexToMathML

    converter = LatexToMathML(fancy_error=False, allow_unreliable_rendering=True, global_group=True)
    snippets = list(map(_snippet, formulas))
    while True:
        try:
            return converter.convert_all(snippets)
        except LatexError as error:
            if not (where := _ERROR.fullmatch(str(error))) or not snippets[int(where[1])][0]:
                raise
            index, offset, cause = int(where[1]), int(where[2]), where[3]
            report(
                formulas[index],
                snippets[index][0].rstrip()[:offset].count("\n"),
                cause[0].lower() + cause[1:],
            )
            snippets[index] = "", False


def _snippet(formula: str | Fence) -> tuple[str, bool]:
    """The TeX, and whether it is displayed. An environment is its own delimiter."""
    if isinstance(formula, Fence):
        return _in_rows(formula.code), True
    for opener, is_displayed in _DELIMITERS.items():
        if formula.startswith(opener):
            tex = formula[len(opener) : -len(opener)]
            return _in_rows(tex) if is_displayed else tex, is_displayed
    return formula, True


def _in_rows(tex: str) -> str:
    r"""Displayed TeX, in an environment if it has a `\tag` or a `\\` of its own, which work only in one."""
    depth = 0
    for token in _TOKEN.findall(tex.rstrip().removesuffix("\\\\")):
        depth += (token in ("{", r"\begin")) - (token in ("}", r"\end"))
        if depth == 0 and token in (r"\tag", "\\\\"):
            return f"\\begin{{gather*}}{tex.rstrip()}\n\\end{{gather*}}"
    return tex
