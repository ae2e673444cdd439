"""Rewrites a page's shortcode calls as macro calls, links, code blocks or text."""

import re
import textwrap
from collections.abc import Mapping
from dataclasses import replace
from posixpath import dirname, join, normpath

from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.content.markdown.regions import markdown_regions
from sitegen.importers import vtl
from sitegen.importers.edits import apply_edits, find_outside_code
from sitegen.importers.hugo.calls import Argument, Call, all_calls
from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.hugo.constants import Constants
from sitegen.importers.hugo.go_templates.dates import date_pattern
from sitegen.importers.hugo.go_templates.signature import INNER
from sitegen.importers.hugo.pages import Page
from sitegen.importers.hugo.settings import base_url
from sitegen.importers.hugo.shortcodes import Shortcode, Shortcodes
from sitegen.importers.hugo.urls import Addresses
from sitegen.importers.new_site import NewSite
from sitegen.importers.serializing import code_span, fence_for
from sitegen.importers.values import as_map
from sitegen.importers.vtl import UntranslatableError
from sitegen.model.address import Address

_LINK_START = re.compile(r"""(?:\]\(\s*<?|\]:[ \t]*|\b(?:href|src)=["']?)\Z""")
_ATTRIBUTES = re.compile(
    r"(?m)^(?:[ \t>]*+|(?P<heading>[ \t>*+-]*+#{1,6} .*?) *)"
    r"""\{ *(?:(?:[.#][\w:.-]++|[\w-]++=(?:"[^"\n]*"|[\w%-]++))[ ,]*+)++\}[ \t]*$"""
)


class BodyConverter:
    """Converts the body of one page."""

    def __init__(
        self, config: Config, site: NewSite, shortcodes: Shortcodes, addresses: Addresses, page: Page
    ) -> None:
        self._config = config
        self._site = site
        self._shortcodes = shortcodes
        self._addresses = addresses
        self._page = page
        self._text = page.file.body
        self._outside_code = ""
        self._calls: list[Call] = []
        self._inline: dict[str, Shortcode] = {}

    def convert(self, calls: list[Call]) -> str:
        """The new body."""
        edits = self._attribute_edits() + vtl.escape_calls(self._text, self._shortcodes.macro_names())
        if calls:
            self._calls = list(all_calls(calls))
            self._outside_code = markdown_regions(self._masked(calls), "gfm").outside_code
            edits += [(call.start, call.end, self._replacement(call, False)) for call in calls]
        return apply_edits(self._text, edits)

    def _attribute_edits(self) -> list[tuple[int, int, str]]:
        """Drops the attributes of blocks and headings, but for a heading's id."""
        edits = []
        has_blocks = self._config.get("markup.goldmark.parser.attribute.block") is True
        for found in find_outside_code(_ATTRIBUTES, self._text):
            written = found[0][found[0].rindex("{") :].strip()
            if re.fullmatch(r"\{#[^\s}]+\}", written) if found["heading"] else not has_blocks:
                continue
            named = re.search(r'(?:[{ ]#|\bid="?)([\w:.-]+)', written)
            if found["heading"]:
                kept = found["heading"] + (f" {{#{named[1]}}}" if named else "")
            else:
                kept = f'<span id="{named[1]}"></span>' if named else ""
            edits.append((*found.span(), kept))
            place = self._page.file.path, self._page.file.line_at(found.start())
            self._site.report.left_out(*place, f"the attributes {written}, but for an id")
        return edits

    def _masked(self, calls: list[Call]) -> str:
        """The text with a word for each tag and each body of code, to find the code blocks around them."""
        letters = list(self._text)
        for call in all_calls(calls):
            inner = call.inner if call.inner and not self._is_code(call) else (call.end, call.end)
            for start, end in ((call.start, inner[0]), (inner[1], call.end)):
                letters[start:end] = "x" * (end - start)
        # Indentation before a call is for the reader: Hugo does not take it for code.
        return re.sub(r"(?m)^[ \t]+(?=xxxxxxx)", lambda found: "x" * len(found[0]), "".join(letters))

    def _is_code(self, call: Call) -> bool:
        return self._shortcodes[call.name].shows_code or call.name in ("highlight", "mermaid")

    def _place(self, call: Call) -> tuple[str, int]:
        return self._page.file.path, self._page.file.line_at(call.start)

    def _before(self, call: Call) -> str:
        return self._text[self._text.rfind("\n", 0, call.start) + 1 : call.start]

    def _inner(self, call: Call, in_code: bool) -> str:
        start, end = call.inner or (0, 0)
        edits = [
            (each.start - start, each.end - start, self._replacement(each, in_code)) for each in call.children
        ]
        return apply_edits(self._text[start:end], edits)

    def _replacement(self, call: Call, in_code: bool) -> str:
        in_code = in_code or self._outside_code[call.start] == " "
        if not call.name:
            shown = self._text[call.start : call.end]
            shown = shown[:3] + shown[5:-5] + shown[-3:]
            return shown if in_code else f"{{\\{shown[1:]}".replace("<", "&lt;")
        self._site.report.converted("shortcode calls")
        shortcode = self._shortcodes[call.name]
        if call.name.endswith(".inline"):
            return self._inline_call(call, in_code)
        if call.name in ("ref", "relref") and not shortcode.path:
            return self._reference(call, in_code)
        if call.name == "param" and not shortcode.path:
            return self._param(call)
        if call.name == "comment" and not shortcode.path:
            self._site.report.left_out(*self._place(call), "a comment, which Hugo did not publish")
            return ""
        if self._is_code(call) and (fence := self._fence(call)):
            return fence
        is_markdown = shortcode.path.endswith(".md") and call.is_markdown
        in_url = vtl.is_in_url(self._text, call.start)
        if in_code or in_url or is_markdown or shortcode.uses("readfile"):
            if (text := self._constant(call, shortcode)) is not None:
                message = f"the text of '{call.name}' is written out, as a macro cannot give it here"
                self._site.report.needs_review(*self._place(call), message)
                return text.replace("\n", "\n" + self._margin(call))
            if in_code or in_url:
                message = f"write out the text of '{call.name}': a macro is not called in code or in a URL"
                self._site.report.needs_review(*self._place(call), message)
        return self._macro_call(call, shortcode, in_code)

    def _inline_call(self, call: Call, in_code: bool) -> str:
        """The macro call for an inline shortcode. Its body is its template, which later calls can use."""
        if call.inner and self._config.get("enableInlineShortcodes") is True:
            template = self._text[slice(*call.inner)]
            self._inline[call.name] = self._shortcodes.inline(call.name, template, *self._place(call))
        if call.name not in self._inline:
            reason = f"the inline shortcode '{call.name}', which Hugo did not run"
            self._site.report.left_out(*self._place(call), reason)
            return ""
        shortcode, bare = self._inline[call.name], replace(call, inner=None, children=[])
        # The macro is written at the first call, and needs the arguments of the later ones too.
        shortcode.calls = [replace(each, inner=None) for each in self._calls if each.name == call.name]
        return self._macro_call(bare, shortcode, in_code)

    def _margin(self, call: Call) -> str:
        """What starts the lines of the list item or the quote that the call stands in."""
        start = re.match(r"(?:[ \t>]|(?:[-*+]|\d+[.)]) )*", self._before(call))
        return re.sub(r"[^ \t>]", " ", start[0]) if start else ""

    def _reference(self, call: Call, in_code: bool) -> str:
        written = str(call.arguments.get(0) or call.arguments.get("path") or "")
        path, mark, fragment = written.partition("#")
        language = str(call.arguments.get("lang") or self._page.language).lower()
        if not path:
            return written
        page = self._addresses.find(path, self._page, language)
        url = page.url if page else self._addresses.list_url(path, language)
        if not url:
            self._site.report.needs_review(
                *self._place(call), f"correct this link: no page is named '{path}'"
            )
            return written
        if in_code or not _LINK_START.search(self._before(call)):
            address = Address.of(base_url(self._config))
            return (address.permalink(url) if call.name == "ref" else address.url(url)) + mark + fragment
        # A link to a source leads to its translation, and nothing may follow its name.
        is_whole = self._text[call.end : call.end + 1] in (*")\"'># \n", "")
        if page and language == self._page.language and is_whole:
            url = page.link
        return url.replace(" ", "%20") + mark + fragment

    def _param(self, call: Call) -> str:
        name, meta = str(call.arguments.get(0, "")), self._page.file.meta
        for value in (meta, entry(meta, "params"), self._params()):
            for key in name.split("."):
                value = entry(value, key)
            if value is not None:
                self._site.report.needs_review(
                    *self._place(call), f"the value of '{name}' is written out here"
                )
                return str(value)
        self._site.report.left_out(*self._place(call), f"the param '{name}', which has no value")
        return ""

    def _params(self) -> Mapping[str, object]:
        own = self._config.get("params", language=self._page.language)
        return as_map(self._config.get("params")) | as_map(own)

    def _file(self, name: str) -> str:
        """The original file that a call names, beside the page or from the top of the site."""
        folders = (
            dirname(self._page.file.path),
            "",
            *(mount.folder for mount in self._config.mounts("content")),
        )
        return (
            self._site.source.first_file(*(normpath(join(each, name.lstrip("/"))) for each in folders)) or ""
        )

    def _read_file(self, name: str) -> str:
        if not (path := self._file(name)):
            raise UntranslatableError("a file that is missing")
        return self._site.source.read_text(path)

    def _constant(self, call: Call, shortcode: Shortcode) -> str | None:
        """The call's text, or None if only a build can tell."""
        if shortcode.nodes is None:
            return None
        meta = self._page.file.meta
        site = {
            "Params": self._params(),
            "BaseURL": base_url(self._config),
            "Title": self._site.settings["title"],
        }
        page = {"Params": meta, "Title": entry(meta, "title"), "Site": site, "RelPermalink": self._page.url}
        constants = Constants(call, site, page, self._inner(call, True), self._read_file)
        try:
            return constants.text(shortcode.nodes).strip()
        except UntranslatableError:
            return None

    def _fence(self, call: Call) -> str:
        """The code block for a shortcode that shows code, or "" if the call has neither a body nor a file."""
        arguments = {key: str(value) for key, value in call.arguments.items()}
        names = [] if call.inner else [value for value in arguments.values() if self._file(value)]
        if not call.inner and not names:
            return ""
        words = (arguments.get(key, "") for key in ("lang", "language", "syntax", "type", 0, 1))
        info = next((word for word in words if re.fullmatch(r"[\w+#-]+", word) and word not in names), "")
        if call.name == "mermaid":
            info = "mermaid"
            advice = "to have this diagram drawn, set `markdown.diagrams: true` and install its extra"
            self._site.report.needs_review(*self._place(call), advice)
        code = textwrap.dedent(self._inner(call, True)).strip("\n").rstrip()
        if call.name == "highlight" and (options := arguments.get(1, "")):
            if "hl_inline=true" in options.lower().replace(" ", ""):
                return code_span(code)
            info += " {" + re.sub(r"(?i)hl_lines=([\d -]+)", r'hl_lines="\1"', options) + "}"
        if title := arguments.get("title") or (names and names[0].removeprefix("static/")):
            info = f'{info or ("" if names else "text")} title="{title}"'.lstrip()
        if names:
            info += f' file="{self._listed_file(self._file(names[0]))}"'
        if path := self._shortcodes[call.name].path:
            self._site.report.left_out(path, 0, "each call of it is now a code block")
        fence = fence_for(code)
        margin = self._margin(call)
        lines = [fence + info, *code.splitlines(), fence]
        if len(self._before(call)) > len(margin):
            lines.insert(0, "")
        if self._text[call.end :].partition("\n")[0].strip():
            lines.append("")
        return f"\n{margin}".join(lines)

    def _listed_file(self, origin: str) -> str:
        """The name by which a code block finds an original file in the new site."""
        path = next((path for path, each in self._site.origins.items() if each == origin), "")
        if not path:
            self._site.copy(origin, path := f"listings/{origin}")
        folder = f"{dirname(self._page.target)}/"
        return path.removeprefix(folder) if path.startswith(folder) else f"/{path}"

    def _macro_call(self, call: Call, shortcode: Shortcode, in_code: bool) -> str:
        self._shortcodes.write_macro(shortcode, self._place(call))
        signature = shortcode.signature
        positional, named = [], {}
        context = {key: value for key, value in call.context.items() if key in signature.names}
        for key, value in (*call.arguments.items(), *context.items()):
            name = signature.names.get(key, str(key))
            if isinstance(value, str):
                value = self._argument(value, name in signature.markdown, name in signature.dates)
            if isinstance(key, int):
                positional.append(value)
            else:
                named[name] = value
        body = self._inner(call, in_code or shortcode.takes_text) if call.inner else None
        if body is not None and shortcode.takes_text:
            named[signature.names[INNER]], body = body, None
        text = vtl.call(shortcode.macro, positional, named, body)
        runs_on = re.match(r"[\w@-]", self._text[call.end : call.end + 1])
        return text if body is None else re.sub(r"#\{?end\}?\Z", "#{end}" if runs_on else "#end", text)

    def _argument(self, value: str, is_markdown: bool, is_date_layout: bool) -> Argument:
        if is_markdown and re.search(r"[*_`\[<\\]|~~|://", value):
            html = convert(value, MarkdownSettings(highlight=False)).strip()
            return html[3:-4] if html.count("<p>") == 1 and html.startswith("<p>") else html
        return date_pattern(value) if is_date_layout else value
