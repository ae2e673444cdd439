"""Rewrites the shortcode calls in an AsciiDoc page, which cannot call macros."""

import re

from sitegen.importers.edits import apply_edits
from sitegen.importers.hugo.bodies import BodyConverter
from sitegen.importers.hugo.calls import Call

# Hugo's own shortcodes whose text is the same in any format.
_PLAIN = ("ref", "relref", "param", "comment")


class AsciiDocConverter(BodyConverter):
    """Converts the body of one AsciiDoc page. A call is replaced by its text, or else by its body."""

    def convert(self, calls: list[Call]) -> str:
        text = apply_edits(self._text, [(call.start, call.end, self._replacement(call)) for call in calls])
        return re.sub(r"(?m)^<!--more-->$", r"pass:[\g<0>]", text, count=1)

    def _replacement(self, call: Call, in_code: bool = True) -> str:
        shortcode = self._shortcodes[call.name]
        if not call.name or (call.name in _PLAIN and not shortcode.path):
            return super()._replacement(call, in_code=True)
        if self._is_code(call) and call.inner:
            self._site.report.converted("shortcode calls")
            return self._listing(call)
        text = self._constant(call, shortcode)
        shown = "only its body is shown" if text is None else "its text is written out"
        message = f"AsciiDoc cannot call a macro for '{call.name}', so {shown}"
        self._site.report.needs_review(*self._place(call), message)
        if text is None:
            return self._inner(call, True)
        if call.is_markdown or "<" not in text:
            return text
        return f"++++\n{text}\n++++" if self._is_alone(call) else f"+++{text}+++"

    def _is_alone(self, call: Call) -> bool:
        return not self._before(call) and not self._text[call.end :].partition("\n")[0].strip()

    def _listing(self, call: Call) -> str:
        code = self._inner(call, True).strip("\n")
        language = call.arguments.get("lang") or call.arguments.get(0) or "text"
        fence = "-" * max([4, *(len(line) + 1 for line in re.findall(r"(?m)^-{4,}$", code))])
        block = f"[source,{language}]\n{fence}\n{code}\n{fence}"
        return block if self._is_alone(call) else f"\n\n{block}\n\n"
