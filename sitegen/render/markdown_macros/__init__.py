"""Macros, and on request all of VTL, in a Markdown body.

`converting` is the way in. `scanning` finds what is VTL. Each call's place is then held by a marker
(`slots`) while the Markdown is converted as one document (`spacing`, `placing`), so that no macro's HTML goes
through Markdown.
`calls` runs the macros after that conversion; `templated` runs a page with `vtl: true` before it.
"""

from sitegen.patterns import lazy_pattern

_CALL = lazy_pattern(r"#(?:\{?@\{?[a-zA-Z_]|\{?[a-zA-Z_]\w*+\}?\()")


def may_call_macros(text: str) -> bool:
    """Whether the text may hold a macro call. It is quick, and has false positives."""
    return _CALL.search(text) is not None
