"""Translates Liquid's tags into VTL."""

import re
from collections.abc import Callable
from posixpath import dirname, join, normpath

from liquid.builtin.expressions import LoopExpression

from sitegen.importers import vtl
from sitegen.importers.jekyll.liquid.conditions import comparison, condition
from sitegen.importers.jekyll.liquid.expressions import Scope
from sitegen.importers.jekyll.liquid.filters import filtered
from sitegen.importers.jekyll.liquid.highlight import highlighted_html
from sitegen.importers.jekyll.liquid.macros import Macro, Macros
from sitegen.importers.jekyll.liquid.parsing import (
    ARGUMENT,
    OUTPUT,
    QUOTED,
    Token,
    block_end,
    has_liquid,
    parse,
    source_of,
    split,
    trimmed,
)
from sitegen.importers.jekyll.liquid.values import Value, entries_of, interpolated, item_of, printed, tool
from sitegen.importers.vtl import UntranslatableError, variable_name

INCLUDES = ("include", "include_relative", "include_cached")
CONTROL_TAGS = (
    *("if", "elsif", "else", "endif", "unless", "endunless", "for", "endfor", "break", "continue"),
    *("case", "when", "endcase", "assign", "capture", "endcapture"),
)
# The bundled themes write these themselves.
_HEAD_TAGS = ("seo", "feed_meta")
_PARAMETER = re.compile(r"""\binclude(?:\.([\w-]+)|\[["']([\w-]+)["']\])""")


class Translator:
    """Translates the tags of one file, in their order. `line` is that of the current one."""

    def __init__(self, macros: Macros, path: str, escape: Callable[[str], str] = vtl.text) -> None:
        self._escape = escape  # keeps a macro's body from being read as VTL
        self.macros = macros
        self.site = macros.site
        self.path = path
        self.line = 0
        self.scope = Scope(self.site, self.note)
        self._open: list[str] = []
        self._cases: list[tuple[Value, bool]] = []  # the subject, and whether a `when` has been seen

    def note(self, message: str) -> None:
        self.site.new.report.needs_review(self.path, self.line, message)

    def commented_out(self, tokens: list[Token], error: UntranslatableError) -> str:
        """An HTML comment that holds Liquid which cannot be translated, and is reported."""
        message = f"rewrite this Liquid, which is now in a comment: {error}"
        self.site.new.report.needs_review(self.path, tokens[0].line, message)
        return f"<!-- {source_of(tokens).replace('--', '- -')} -->"

    def template(self, tokens: list[Token]) -> str:
        """A whole template, or a whole block of one."""
        tokens = trimmed(tokens, lambda token: token.name in (*CONTROL_TAGS, *INCLUDES))
        depth = len(self._open)
        written = ""
        index = 0
        while index < len(tokens):
            token, end = tokens[index], index
            self.line = token.line
            following = tokens[index + 1] if index + 1 < len(tokens) else None
            if token.name in ("comment", "highlight", "capture"):
                end = block_end(tokens, index)
                written += self._whole_block(token, tokens[index + 1 : end])
            elif token.is_text:
                written += vtl.text(token.text)
            elif token.name == OUTPUT and token.text == "site.baseurl" and following:
                written += self._under_base(tokens, index + 1)
            else:
                after = "" if not following else following.text if following.is_text else "$"
                is_in_tag = written.rfind("<") > written.rfind(">")
                written += self.tag(token, after, block_end(tokens, index) > index, is_in_tag)
            index = end + 1
        if len(self._open) != depth:
            raise UntranslatableError("a block is not closed")
        return written

    def tag(self, token: Token, following: str, is_block: bool = False, is_in_tag: bool = False) -> str:
        """One output or tag. `following` is the text after it."""
        self.line = token.line
        code = self._output(token, following, is_in_tag) if token.name == OUTPUT else None
        code = self._tag(token, following, is_block) if code is None else code
        preamble, self.scope.preamble = "".join(self.scope.preamble), []
        return preamble + code

    def include_path(self, token: Token) -> str:
        name = token.text.split(None, 1)[0].strip("\"'") if token.text else ""
        if has_liquid(name) or not name:
            raise UntranslatableError("the included file's name is a variable")
        if token.name == "include_relative":
            return normpath(join(dirname(self.path), name.lstrip("/")))
        return normpath(self.site.config.includes_folder + name)

    def markdown_include(self, token: Token) -> str:
        """An included Markdown file, whose text becomes a part of the page's."""
        new, path = self.site.new, self.include_path(token)
        text = new.source.read_text(path)
        name = "includes/" + path.removeprefix(self.site.config.includes_folder)
        if not has_liquid(text):
            new.write(f"layouts/{name}", text, path)
            return f"#include({vtl.literal(name)})"
        parameters, arguments = _parameters(text), self._arguments(token.text)
        if not new.has(f"layouts/{name}.vm"):
            inner = Translator(self.macros, path)
            inner.scope.parameters = {each: self._parameter(each) for each in parameters}
            new.write(f"layouts/{name}.vm", inner.template(split(text)), path)
        sets = (f"#set(${variable_name(each)} = {arguments.get(each, '$null')})" for each in parameters)
        return f"{''.join(sets)}#parse({vtl.literal(f'{name}.vm')})"

    def _whole_block(self, token: Token, inside: list[Token]) -> str:
        if token.name == "comment":
            return f"#*{source_of(inside).replace('*#', '* #')}*#"
        if token.name == "highlight":
            code = "".join(each.text if each.is_text else each.source for each in inside)
            return vtl.text(highlighted_html(token, code))
        name, text = token.text.strip("\"'"), interpolated(self.template(inside))
        return f"#set({self.scope.bind(name, text)} = {text.code})"

    def _under_base(self, tokens: list[Token], index: int) -> str:
        """`{{ site.baseurl }}`, which is folded into the path that follows it, at `index`."""
        token = tokens[index]
        if token.name == OUTPUT and not has_liquid(token.text):
            tokens[index] = token._replace(text=f"{token.text} | relative_url")
        elif token.is_text and (path := re.match(r"/(?:[\w./-]*(?=[\"'#?)]))?", token.text)):
            tokens[index] = token._replace(text=token.text[path.end() :])
            return printed(tool("site.url", path[0]), tokens[index].text)
        return ""

    def _output(self, token: Token, following: str, is_in_tag: bool) -> str:
        if not token.text:
            return ""
        value = filtered(self.scope, token.text)
        if value.may_hold_html and not is_in_tag:
            value = tool("esc.raw", value)
        elif value.code.startswith("[") or (isinstance(value.example, list) and "|" not in value.code):
            value = tool("collection.join", value, "")
        return printed(value, following)

    def _tag(self, token: Token, following: str, is_block: bool) -> str:
        name, text, scope = token.name, token.text, self.scope
        braces = "#{{{}}}" if re.match(r"[\w(-]", following) else "#{}"
        if name in ("if", "unless"):
            self._open.append(name)
            return f"#if({condition(scope, text, name == 'unless')})"
        if name in ("elsif", "else", "when") and not self._open:
            raise UntranslatableError(f"{{% {name} %}} is outside any block")
        if name == "elsif":
            return f"#elseif({condition(scope, text)})"
        if name in ("else", "break"):
            return braces.format(name)
        if name == "continue":
            return "#continue()"
        if name == "for":
            self._open.append(name)
            return self._loop(text)
        if name in ("case", "when"):
            return self._case(name, text)
        if name == "assign":
            variable, _, expression = text.partition("=")
            value = filtered(scope, expression)
            return f"#set({scope.bind(variable.strip(), value)} = {value.code})"
        if name == "capture":
            self._open.append(name)
            return f"#define({scope.bind(text, Value('', 'markdown'))})"
        if name.startswith("end"):
            if not self._open or self._open.pop() != name[3:]:
                raise UntranslatableError(f"{{% {name} %}} closes no block")
            if name in ("endfor", "endcase"):
                (scope.loops if name == "endfor" else self._cases).pop()
            return braces.format("end")
        if name == "cycle":
            return self._cycle(text)
        if name in ("link", "post_url"):
            return printed(tool("site.url", self.link(token)), following)
        if name in INCLUDES:
            return self._include(token)
        return "" if name in (*_HEAD_TAGS, "#") else self._plugin_tag(token, is_block)

    def link(self, token: Token) -> str:
        """The source file that `{% link %}` or `{% post_url %}` leads to, or else the path."""
        if has_liquid(token.text):
            raise UntranslatableError("the link's target is a variable")
        self.site.new.report.converted("link and post_url tags")
        if document := self.site.linked(token.name, token.text):
            return f"/{document.target}" if document.target.endswith(".md") else document.url
        if not self.site.new.source.is_file(self.site.config.root + token.text.lstrip("/")):
            self.site.new.report.needs_review(self.path, token.line, f"there is no {token.text} to link to")
        return f"/{token.text.lstrip('/')}"

    def _loop(self, text: str) -> str:
        loop, scope = parse(LoopExpression.parse, text.partition("|")[0]), self.scope
        items = entries_of(scope.value(loop.iterable))
        for call, amount in (("offset", loop.offset), ("limit", loop.limit)):
            if amount is not None:
                items = items._replace(code=tool(f"collection.{call}", items, scope.value(amount)).code)
        if loop.reversed:
            items = items._replace(code=tool("collection.reverse", items).code)
        scope.loops.append(items)
        return f"#foreach({scope.bind(str(loop.identifier), item_of(items, ''))} in {items.code})"

    def _cycle(self, text: str) -> str:
        """The tags of one group, or else with the same choices, share one counter."""
        group = re.match(rf"({QUOTED}|[\w.-]+)\s*:", text)
        written = re.findall(rf"{QUOTED}|[^\s,]+", text[group.end() if group else 0 :])
        choices = ", ".join(filtered(self.scope, each).code for each in written)
        if not choices:
            raise UntranslatableError("{% cycle %} has no texts to choose from")
        turn = self.macros.cycle_counter(group[1].strip("\"'") if group else choices)
        return (
            f"#set($cycle = [{choices}])#set(${turn} = ${{{turn}|0}} % {len(written)} + 1)$cycle[${turn} - 1]"
        )

    def _case(self, name: str, text: str) -> str:
        if name == "case":
            self._open.append(name)
            self._cases.append((filtered(self.scope, text), False))
            return ""
        if not self._cases:
            raise UntranslatableError("{% when %} is outside any {% case %}")
        subject, has_branch = self._cases[-1]
        self._cases[-1] = subject, True
        choices = [each for each in re.findall(rf"{QUOTED}|[^\s,]+", text) if each != "or"]
        test = " || ".join(
            comparison(self.scope, subject, "==", filtered(self.scope, each)) for each in choices
        )
        return f"#{'elseif' if has_branch else 'if'}({test})"

    def _arguments(self, text: str) -> dict[str, vtl.Code]:
        return {key: vtl.Code(self._argument(written).code) for key, written in ARGUMENT.findall(text)}

    def _argument(self, written: str) -> Value:
        if written[0] not in "\"'":
            is_variable = re.fullmatch(r"[\w.\[\]-]+", written)
            return filtered(self.scope, written) if is_variable else interpolated(vtl.text(written))
        text = written[1:-1].replace(f"\\{written[0]}", written[0])
        return Value(vtl.literal(text), "text", text, is_constant=True)

    def _include(self, token: Token) -> str:
        macro = self._macro_of(self.include_path(token), token.text.split()[0].strip("\"'"))
        named = {
            variable_name(key): code
            for key, code in self._arguments(token.text).items()
            if macro.parameters is None or key in macro.parameters
        }
        written = dict(ARGUMENT.findall(token.text)).get(macro.body)
        if written is None:
            return vtl.call(macro.name, named=named)
        body = self._argument(written)
        return vtl.call(
            macro.name, named=named, body=self._escape(body.example) if body.is_constant else printed(body)
        )

    def _macro_of(self, path: str, name: str) -> Macro:
        """The macro for an included file, which is translated at its first use."""
        macros, new = self.macros, self.site.new
        if path in macros.by_origin:
            return macros.by_origin[path]
        name = macros.free_name(name)
        if not new.source.is_file(path):
            return macros.placeholder(path, name, self.path, self.line, f"{path} is not in the site")
        text = new.source.read_text(path)
        parameters, body = _parameters(text), _markdown_parameter(text)
        macro = macros.by_origin[path] = Macro(name, [each for each in parameters if each != body], body)
        inner = Translator(macros, path)
        # The caller's variables show in a macro, as they do in an include.
        inner.scope.variables = {
            # Another caller may give the variable another value.
            key: value._replace(may_be_empty=True)
            for key, value in self.scope.variables.items()
        }
        inner.scope.parameters = {each: self._parameter(each) for each in parameters}
        if body:
            inner.scope.parameters[body] = Value("$bodyContent", "markdown", may_be_empty=False)
        try:
            template = inner.template(split(re.sub(r""" markdown=["']?\w+["']?""", "", text)))
        except UntranslatableError as error:
            return macros.placeholder(path, name, path, inner.line, str(error))
        signature = dict.fromkeys(map(variable_name, macro.parameters or ()))
        new.write(f"macros/{name}.vm", vtl.definition(name, signature, template), path)
        new.report.converted("includes, as macros")
        return macro

    def _parameter(self, name: str) -> Value:
        may_be_empty, forms = name in self.site.parameters_with_empty, self.site.forms_by_parameter[name]
        return Value(f"${variable_name(name)}", may_be_empty=may_be_empty, forms=forms)

    def _plugin_tag(self, token: Token, is_block: bool) -> str:
        macro = self.macros.of_tag(token.name, self.path, self.line)
        named = {} if macro.parameters is None else self._arguments(token.text)
        rest = ARGUMENT.sub("", token.text) if named else token.text
        words = [
            vtl.Code(filtered(self.scope, word[2:-2]).code) if word.startswith("{{") else word.strip("\"'")
            for word in re.findall(rf"\{{\{{.*?\}}\}}|{QUOTED}|\S+", rest)
        ]
        call = vtl.call(
            macro.name, words, {key: named[key] for key in macro.parameters or () if key in named}
        )
        if is_block:
            self._open.append(token.name)
        return f"#@{call[1:]}" if is_block else call


def _parameters(text: str) -> list[str]:
    tags = " ".join(token.text for token in split(text) if not token.is_text)
    return list(dict.fromkeys(dotted or quoted for dotted, quoted in _PARAMETER.findall(tags)))


def _markdown_parameter(text: str) -> str:
    found = re.search(r"\{\{-?\s*include\.([\w-]+)\s*\|\s*markdownify", text)
    found = found or re.search(r"""(?s)markdown=["']?\w[^>]*>.*\{\{-?\s*include\.([\w-]+)\s*-?\}\}""", text)
    return found[1] if found else ""
