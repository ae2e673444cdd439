"""The `python-markdown` flavor: the `markdown` package with the site's extensions."""

import re
from copy import deepcopy
from typing import Any
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor

from sitegen.content.html.headings import apply_explicit_ids
from sitegen.content.markdown.east_asian import join_lines
from sitegen.content.markdown.errors import MarkdownError
from sitegen.content.markdown.masking import drop_fillers, free_emphasis, mask, masked_slug, unmask
from sitegen.content.markdown.python_markdown.fenced_code import Fences
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.patterns import lazy_pattern

_BUNDLED = "markdown.extensions."
_FORMULA_EXTENSION = lazy_pattern("math|arithmatex|katex|latex")
_ALERT = lazy_pattern(r"\[!(note|tip|important|warning|caution)\] *(?:\n|\Z)", re.IGNORECASE)


def to_html(text: str, settings: MarkdownSettings) -> str:
    """Converts Markdown with the site's extensions."""
    # A converter for each page: `reset()` does not clear what every extension remembers.
    converter = make_converter(settings)
    masking = _Masking(converter, settings)
    converter.preprocessors.register(masking, "masking", 26)  # After included files, before fenced code.
    try:
        html = converter.convert(text)
    except RecursionError:
        raise MarkdownError("the text is nested too deeply for the python-markdown flavor") from None
    except Exception as error:  # Extensions are other people's code, and may raise anything.
        raise MarkdownError(f"Python-Markdown failed: {type(error).__name__}: {error}") from error
    html = apply_explicit_ids(html) + "\n" if html else ""
    if not masking.has_masked:
        return join_lines(html)
    return unmask(join_lines(drop_fillers(html)), settings.heading_ids)


def make_converter(settings: MarkdownSettings) -> Markdown:
    """A converter that has the site's extensions, and those that every page gets."""
    listed = [name.removeprefix(_BUNDLED) for name in settings.extensions]
    configs: dict[str, Any] = {
        name.removeprefix(_BUNDLED): deepcopy(config) or {}
        for name, config in settings.extension_configs.items()
    }
    configs["toc"] = {"slugify": settings.heading_ids, **configs.get("toc", {})}
    for config in configs.values():  # YAML cannot hold a function, so the option names a style of ids.
        if isinstance(style := config.get("slugify"), str):
            config["slugify"] = lambda title, _separator, style=style: masked_slug(title, style)
    has_own_highlighter = any(name.endswith(("codehilite", "superfences")) for name in listed)
    implied = ["tables", "footnotes"]
    implied += ["fenced_code"] if has_own_highlighter else []
    implied += ["def_list"] if settings.definition_lists else []
    implied += ["smarty"] if settings.smart_punctuation else []
    converter = Markdown()
    for name in [name for name in implied if name not in listed] + listed:
        _register(converter, name, configs.get(name, {}))
    fences = Fences(converter, settings, has_own_highlighter)
    if not has_own_highlighter:
        converter.preprocessors.register(fences, "fenced_code_block", 25)
    elif settings.may_defer_fences:
        converter.preprocessors.register(fences, "deferred_fences", 25.5)
    converter.treeprocessors.register(_Alerts(converter), "alerts", 25)
    converter.treeprocessors.register(_FootnoteSection(converter), "footnote_section", 1)
    return converter.reset()


def _register(converter: Markdown, name: str, config: dict[str, Any]) -> None:
    try:
        converter.registerExtensions([name], {name: config})
    except ImportError as error:
        raise MarkdownError(f"the Markdown extension '{name}' cannot be loaded: {error}") from error
    except KeyError as error:
        raise MarkdownError(f"the Markdown extension '{name}' has no option {error}") from error
    except Exception as error:
        raise MarkdownError(f"the Markdown extension '{name}' cannot be set up: {error}") from error


class _Masking(Preprocessor):
    """Masks foreign tags, and formulas unless an extension reads them."""

    def __init__(self, md: Markdown, settings: MarkdownSettings) -> None:
        super().__init__(md)
        self._with_formulas = not any(map(_FORMULA_EXTENSION.search, settings.extensions))
        self._math = settings.math
        self.has_masked = False

    def run(self, lines: list[str]) -> list[str]:
        text = "\n".join(lines)
        masked = mask(text, "python-markdown", self._with_formulas, self._math)
        masked = free_emphasis(masked, "python-markdown")
        self.has_masked |= masked != text
        return masked.split("\n")


class _Alerts(Treeprocessor):
    """Marks `> [!NOTE]` quotes. Python-Markdown joins neighbouring quotes, so each alert starts a new one."""

    def run(self, root: Element) -> None:
        parents = [element for element in root.iter() if element.find("blockquote") is not None]
        for parent in reversed(parents):  # Inner quotes first: splitting a quote replaces it.
            parent[:] = [part for child in parent for part in self._split(child)]

    def _split(self, element: Element) -> list[Element]:
        if element.tag != "blockquote" or not any(map(self._alert, element)):
            return [element]
        quotes = [] if self._alert(element[0]) else [Element("blockquote")]
        for child in element:
            if alert := self._alert(child):
                quotes.append(Element("blockquote", {"class": f"markdown-alert-{alert[1].lower()}"}))
                child.text = alert.string[alert.end() :]
            if child.text or not alert:
                quotes[-1].append(child)
        return quotes

    @staticmethod
    def _alert(element: Element) -> re.Match[str] | None:
        return _ALERT.match(element.text or "") if element.tag == "p" else None


class _FootnoteSection(Treeprocessor):
    """Gives the footnotes the wrapper that they have in the other flavor."""

    def run(self, root: Element) -> None:
        for notes in root.iterfind("div[@class='footnote']"):
            notes.tag = "section"
            notes.set("class", "footnotes")
            notes[:] = [child for child in notes if child.tag != "hr"]
