"""Parses the $, # and backslashes of running text: references, escapes, and what only looks like VTL."""

import re

from engine.languages.vtl.syntax import nodes
from engine.languages.vtl.syntax.expressions import ExpressionParser

_BACKSLASHES = re.compile(r"\\+")
# Velocity gathers such sigils until it sees what follows the last of them.
_SIGILS = re.compile(r"(?>(?:\\*+\$(?:\\*+!)?|#(?![#*@{a-zA-Z_]|\[\[))+)")
_DIRECTIVE = re.compile(r"#(?:(@?[a-zA-Z_]\w*)|\{(@?[a-zA-Z_]\w*)\})", re.ASCII)
_LEGACY_DIRECTIVE = re.compile(r"#(?:(@?[a-zA-Z_][\w@]*)|\{(@?[a-zA-Z_]\w*)\})", re.ASCII)
_HASHES = re.compile(r"#+(?![a-zA-Z_{#])|#+(?=#)")
_NESTED_DOLLAR = re.compile(r"\$!?[a-zA-Z_]")
# What makes Velocity 1.7, and then either version, lose the stray sigils before it.
_LEGACY_DROPS_SIGILS = re.compile(
    r"[ \t]*+#(?:set|\{set\}) *\("
    r"|#\{?(?:if|elseif|else|end|foreach|macro|define|parse|include|evaluate|break|stop)\b"
)
_DROPS_SIGILS = re.compile(r"#\*|\\\\|\\#[a-zA-Z_]")
# What must follow a stray $! for its ! to be printed.
_KEEPS_MARKS = re.compile(r"[#\[}]|[ \t]*+[\r\n]|\Z")
_LEGACY_KEEPS_MARKS = re.compile(r"[#\[}]|\Z")
_KEPT_AS_WRITTEN = re.compile(r"\$\.|#[0-9]")


class SigilParser(ExpressionParser):
    """The parser of what starts with a sigil."""

    def sigils_or_escape(self, body: list[nodes.Statement]) -> bool:
        """Adds what stands here to the body, unless it is a comment or a directive."""
        if _SIGILS.match(self.text, self.position):
            self._sigils(body)
        elif backslashes := self.take(_BACKSLASHES):
            self._escape(body, len(backslashes))
        else:
            return False
        return True

    def _sigils(self, body: list[nodes.Statement]) -> None:
        """A run of $, $! and #: the start of a reference, or text."""
        start = self.position
        sigils = self.take(_SIGILS)
        end = self.position
        if not sigils.endswith("#") and "\\!" not in sigils:
            self.position = start + sigils.rindex("$")
            if reference := self.reference():
                before = sigils[: sigils.rindex("$")]
                stray = before.lstrip("\\")
                self.lost.append((start, start + len(before)))
                body.append(nodes.Output(reference, len(before) - len(stray), stray))
                if self.legacy and _ends_in_property(reference) and self.text.startswith("##", self.position):
                    self._stray(body, self.take(_HASHES))  # Velocity 1.7 sees no comment here.
                return
            self.position = end
        if not sigils.endswith("#") and (name := self.take(self.name_pattern) or self.next_is("{") * "{"):
            if name == "{" and self._nested_reference():
                body.append(nodes.Verbatim("" if sigils == "$!" else self.text[start : self.position]))
            else:
                body.append(nodes.Verbatim(sigils.replace("\\!", "!", not self.strict_escapes) + name))
        else:
            self._stray(body, sigils)

    def _nested_reference(self) -> bool:
        """The rest of `${$name}`, which Velocity takes for a reference that is always null."""
        if not (_NESTED_DOLLAR.match(self.text, self.position) and self.reference()):
            return False
        if not self.next_is("}"):
            raise self.expected("'}' to close the reference")
        return True

    def _stray(self, body: list[nodes.Statement], sigils: str) -> None:
        """Adds what Velocity prints of sigils that start nothing, which depends on what follows them."""
        if _DROPS_SIGILS.match(self.text, self.position):
            return
        if self.legacy and _LEGACY_DROPS_SIGILS.match(self.text, self.position):
            return
        if self.legacy and (found := self.directive_name()):
            body.append(nodes.Verbatim(sigils + self.text[self.position : found[1]]))
            self.position = found[1]
        elif (_LEGACY_KEEPS_MARKS if self.legacy else _KEEPS_MARKS).match(self.text, self.position):
            body.append(nodes.Sigils(sigils))
        else:
            body.append(nodes.Sigils(re.sub(r"\\*!", "", sigils)))
            if not _KEPT_AS_WRITTEN.match(self.text, self.position - 1):
                self.lost.append((self.position - len(sigils), self.position))

    def directive_name(self) -> tuple[str, int] | None:
        found = (_LEGACY_DIRECTIVE if self.legacy else _DIRECTIVE).match(self.text, self.position)
        return ("".join(filter(None, found.groups())), found.end()) if found else None

    def _escape(self, body: list[nodes.Statement], count: int) -> None:
        """Backslashes before a #. Each pair prints one, and one left over makes the directive text."""
        name, end = self.directive_name() or ("", 0)
        is_directive = name in nodes.CONTINUATIONS or name in nodes.DIRECTIVES
        is_directive |= self.legacy and name == "literal"
        if not name or name.startswith("@") or (name == "set" and count % 2 == 0 and not self.strict_escapes):
            body.append(nodes.Verbatim("\\" * (count - count // 2 * (self.strict_escapes and not name))))
        elif is_directive or self.strict_escapes:
            body.append(nodes.Verbatim("\\" * (count // 2)))
        else:
            body.append(nodes.EscapedCall(name, count))
        if name and count % 2:
            if is_directive:
                self.lost.append((self.position - count // 2 - 1, self.position))
            body.append(nodes.Verbatim(self.text[self.position : end]))
            self.position = end


def _ends_in_property(reference: nodes.Reference) -> bool:
    return bool(reference.steps) and reference.steps[-1].arguments is None and reference.text[-1] != "}"
