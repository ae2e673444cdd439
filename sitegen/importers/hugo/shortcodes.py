"""Finds each shortcode's template, and writes the macro that takes its place."""

import re
from dataclasses import dataclass, field
from importlib.resources import files

from engine import Engine, TemplateError
from sitegen.importers import vtl
from sitegen.importers.hugo.calls import Call
from sitegen.importers.hugo.go_templates.functions import short_name
from sitegen.importers.hugo.go_templates.parsing import Access, Literal, Node, accesses, parse
from sitegen.importers.hugo.go_templates.signature import INNER, Signature
from sitegen.importers.hugo.go_templates.statements import Translator
from sitegen.importers.hugo.layouts import Layouts
from sitegen.importers.new_site import NewSite
from sitegen.importers.placeholders import add_placeholder
from sitegen.importers.values import as_map
from sitegen.importers.vtl import UntranslatableError

# Hugo's own shortcodes: the macro for each, and its arguments that are Markdown.
_BUILT_IN: dict[str, tuple[str, tuple[str, ...]]] = {
    "figure": ("figure", ("caption", "attr")),
    "details": ("details", ("summary",)),
    **{name: (name, ()) for name in ("youtube", "vimeo", "gist", "instagram", "x")},
    **dict.fromkeys(("tweet", "twitter", "x_simple", "twitter_simple"), ("x", ())),
    "vimeo_simple": ("vimeo", ()),
}
# Arguments that say how a thing looks, which a placeholder has no use for.
_UNSHOWN = ("class", "style", "width", "height", "align", "color", "icon", "target", "rel", "loading")


@dataclass
class Shortcode:
    """A shortcode, with every call of it. `path` is its template, or "" if the site has none.

    `nodes` are None if the template is missing or cannot be read.
    """

    name: str
    path: str = ""
    nodes: list[Node] | None = None
    problem: UntranslatableError | None = None
    calls: list[Call] = field(default_factory=list)
    signature: Signature = field(default_factory=Signature)
    macro: str = ""  # its name, once it is written
    takes_text: bool = False

    def uses(self, *names: str) -> bool:
        """Whether the template has one of these functions or fields, in small letters."""
        return any(_last_name(access) in names for access in accesses(self.nodes or []))

    @property
    def shows_code(self) -> bool:
        """Whether it shows its body or a file as a block of code."""
        has_fence = any(
            isinstance(argument, Literal) and str(argument.value).startswith("```")
            for access in accesses(self.nodes or [])
            for argument in access.arguments
        )
        return has_fence or self.uses("highlight")


class Shortcodes:
    """The shortcodes that the pages call. A macro is written when the first call needs it."""

    def __init__(self, site: NewSite, layouts: Layouts) -> None:
        self._layouts = layouts
        self._site = site
        self._by_name: dict[str, Shortcode] = {}

    def __getitem__(self, name: str) -> Shortcode:
        if name not in self._by_name:
            shortcode = self._by_name[name] = Shortcode(name, self._layouts.find("shortcodes", name))
            try:
                shortcode.nodes = (
                    parse(self._site.source.read_text(shortcode.path)) if shortcode.path else None
                )
            except UntranslatableError as error:
                shortcode.problem = error
        return self._by_name[name]

    def inline(self, name: str, template: str, path: str, line: int) -> Shortcode:
        """A shortcode that a page defines at a line."""
        shortcode = Shortcode(name.removesuffix(".inline"), path)
        try:
            # Empty lines that print nothing make the template's lines those of the page.
            shortcode.nodes = parse("\n" * (line - 1) + '{{- "" }}' + template)
        except UntranslatableError as error:
            shortcode.problem = error
        return shortcode

    def macro_names(self) -> set[str]:
        return {vtl.macro_name(name) for name in self._by_name if name}

    def write_macro(self, shortcode: Shortcode, place: tuple[str, int]) -> None:
        """Writes the shortcode's macro, if it has none yet. `place` is that of the call."""
        if shortcode.macro:
            return
        site, name = self._site, vtl.macro_name(shortcode.name)
        if not shortcode.path and shortcode.name in _BUILT_IN:
            self._write_built_in(shortcode)
            return
        while site.has(f"macros/{name}.vm"):
            name += "_macro"
        shortcode.macro = name
        problem = shortcode.problem
        if shortcode.nodes is not None:
            try:
                site.write(f"macros/{name}.vm", self._translation(shortcode, shortcode.nodes), shortcode.path)
                site.report.converted("shortcodes translated into macros")
                return
            except UntranslatableError as error:
                problem = error
        shortcode.takes_text, shortcode.signature = False, Signature()
        is_named = all(isinstance(key, str) for call in shortcode.calls for key in call.arguments)
        if problem and is_named and shortcode.name in ("figure", "details", "youtube", "vimeo"):
            self._write_built_in(shortcode)
            site.copy(shortcode.path, f"unconverted/{shortcode.path}")
            message = f"macros/{shortcode.macro}.vm does what Hugo's own '{shortcode.name}' does"
            message += f", and this is kept in unconverted/: the importer cannot translate {problem}"
            site.report.needs_review(shortcode.path, problem.line, message)
            return
        for key in (key for call in shortcode.calls for key in call.arguments):
            shortcode.signature.add(key)
        self._write_placeholder(shortcode, problem, place)

    def _write_built_in(self, shortcode: Shortcode) -> None:
        shortcode.macro, markdown = _BUILT_IN[shortcode.name]
        shortcode.signature.markdown.update(markdown)
        file = f"macros/{shortcode.macro}.vm"
        self._site.write(file, files("sitegen.importers.hugo").joinpath(file).read_bytes())

    def _translation(self, shortcode: Shortcode, nodes: list[Node]) -> str:
        calls = shortcode.calls
        is_raw = not shortcode.uses("markdownify", "renderstring", "partial")
        has_markdown = any(call.is_markdown or call.children for call in calls)
        shortcode.takes_text = is_raw and not has_markdown and any(call.inner for call in calls)
        given = (item for call in calls for item in (*call.arguments.items(), *call.context.items()))
        unsafe = {key for key, value in given if re.search('[<>&"]', str(value))}
        params = as_map(self._site.settings.get("params"))
        translator = Translator(params, self._layouts.partial, unsafe, shortcode.takes_text)
        body = translator.translate(nodes, (key for call in calls for key in call.arguments))
        shortcode.signature = translator.signature
        if shortcode.takes_text:
            shortcode.signature.add(INNER)
        parameters = [f'{name}=""' for name in shortcode.signature.parameters()]
        text = vtl.definition(shortcode.macro, parameters, body, f"Translated from {shortcode.path}.")
        try:
            Engine().from_string(text).render()
        except TemplateError as error:
            raise UntranslatableError(f"it into valid VTL ({error.message})") from None
        # A line end after the output would be a space in the sentence that calls it.
        return text if "\n" in body or "#" in body else text.replace(f"\n{body}\n#end", f"{body}#{{end}}")

    def _write_placeholder(
        self, shortcode: Shortcode, problem: UntranslatableError | None, place: tuple[str, int]
    ) -> None:
        reason = f"the importer cannot translate {problem}" if problem else "its template is not in the site"
        parameters = shortcode.signature.parameters()
        lines = [f"#if(${each}){_shown(shortcode, each)}#end" for each in parameters if each not in _UNSHOWN]
        has_body = any(call.inner for call in shortcode.calls)
        tag = "div" if any(call.has_lines for call in shortcode.calls) else "span"
        lines = [f'<{tag} class="{shortcode.macro}">', *lines, *["$!bodyContent"] * has_body, f"</{tag}>"]
        if not problem:
            self._site.report.needs_review(
                *place, f"the first call of '{shortcode.name}', which has no template"
            )
        origin, line = (
            (shortcode.path, problem.line) if problem else (f"layouts/shortcodes/{shortcode.name}.html", 0)
        )
        defaults = [f'{each}=""' for each in parameters]
        add_placeholder(self._site, shortcode.macro, origin, line, reason, defaults, "\n".join(lines))


def _last_name(access: Access) -> str:
    return short_name(access.function) if access.function else "".join(access.names[-1:]).lower()


def _shown(shortcode: Shortcode, parameter: str) -> str:
    """A placeholder's HTML for an argument: an image, a link or text, as its values suggest."""
    key = next(key for key, name in shortcode.signature.names.items() if name == parameter)
    values = [str(call.arguments[key]) for call in shortcode.calls if key in call.arguments]
    if values and all(re.search(r"(?i)^\S+\.(png|jpe?g|gif|webp|avif|svg)$", value) for value in values):
        alt = shortcode.signature.names.get("alt")
        return f'<img src="${parameter}" alt="{f"$esc.html(${alt})" if alt else ""}">'
    if values and all(re.match(r"https?://\S+$", value) for value in values):
        return f'<a href="${parameter}">${parameter}</a> '
    return f'<span class="argument">$esc.html(${parameter})</span> '
