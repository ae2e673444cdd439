"""Joins the pieces of a translation into VTL that reads as if a person wrote it."""

import re
from typing import NamedTuple


class Piece(NamedTuple):
    """Text, a reference or a directive, in VTL."""

    text: str
    is_directive: bool = False


def as_macro_body(pieces: list[Piece]) -> str:
    """The pieces, with a line of its own for each directive that starts one, and no needless braces."""
    pieces = [piece for piece in pieces if piece.text]
    code = ""
    for piece, following in zip(pieces, [*pieces[1:], Piece("\n")], strict=False):
        text, line = piece.text, code.rpartition("\n")[2]
        runs_on = re.match(r"[\w.\[(@{}|-]", following.text)
        if not piece.is_directive:
            is_reference = re.fullmatch(r"\$!\{.*\}", text, re.DOTALL)
            text = f"$!{text[3:-1]}" if is_reference and not runs_on else text
        elif not line.strip() and (following.is_directive or not code):
            text += f"\n{line}"
        elif runs_on or following.text.lstrip().startswith("("):
            text = re.sub(r"#(else|end|break)\Z", r"#{\1}", text)
        code += text
    return re.sub(r"\n\s*\n", "\n", code).strip() if "<pre" not in code else code.strip()


def as_file(pieces: list[Piece]) -> str:
    """The pieces as a template of their own, with all their white space."""
    # The empty comment keeps the line end after a directive.
    return "".join(
        f"{text.replace('#local(', '#set(', 1)}#**#" if is_directive else text
        for text, is_directive in pieces
    )
