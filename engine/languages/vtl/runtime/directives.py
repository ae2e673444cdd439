"""What #parse, #include, #evaluate, #define and #super do."""

from collections.abc import Callable

from engine.errors import Source, TemplateError, past_limit
from engine.languages.mistakes import EVALUATED
from engine.languages.vtl.runtime.values import text_of
from engine.runtime.blocks import Block, Renderable
from engine.runtime.jumps import Stop
from engine.runtime.markup import html_of, plain
from engine.runtime.render import Render

PARSING_STEPS = 10


def parse(render: Render, out: list[str], name: object) -> None:
    if (text := text_of(name)) is None:
        return
    render.steps -= PARSING_STEPS
    limit = render.properties["directive.parse.max_depth"]
    if 0 < limit <= len(render.units):  # Velocity skips it, and only logs why.
        render.warn_here(
            "parse-depth", past_limit(f"#parse skipped {plain(text)!r}", "directive.parse.max_depth", limit)
        )
    else:
        render.run(render.get_unit(plain(text)), out)


def write_filtered(render: Render, out: list[str], block: Block, function: Callable[[str], str]) -> None:
    written: list[str] = []
    earlier, render.capturing = render.capturing, False
    try:
        block.call(written)
    finally:  # What was written before a #break or #stop still counts.
        render.capturing = earlier
        render.make_text(sum(map(len, written)))
        out.append(function("".join(written)))


def include(render: Render, out: list[str], name: object) -> None:
    if (text := text_of(name)) is None:
        raise TemplateError("the name of the file to #include is null")
    out.append(render.get_source(plain(text)).text)


def parse_overridden(render: Render, out: list[str], name: str, level: int) -> None:
    unit = render.find_unit(name, level + 1)
    if unit is None:
        raise TemplateError(f"#super() has nothing to render: {name!r} overrides no other template")
    render.run(unit, out)


def evaluate(render: Render, out: list[str], value: object, escaping: bool) -> None:
    if not (text := text_of(value)):
        return
    key = "directive.evaluate.max_depth"
    if sum(unit.name == EVALUATED for unit in render.units) >= render.properties[key]:
        raise past_limit("#evaluate is nested too deeply", key, render.properties[key])
    # Data may hold VTL, but what it writes is still data.
    is_data = escaping and html_of(text) != text
    units = render.state.setdefault(EVALUATED, {})
    if text not in units:
        render.spend(200 + len(text) // 4 + 100 * (text.count("$") + text.count("#")))
        units[text] = render.catalog.parse(Source(plain(text), EVALUATED), EVALUATED)
    try:
        if is_data:
            out.append(
                render.escaped(plain(render.capture(lambda into: render.run(units[text], into), True)))
            )
        else:
            render.run(units[text], out)
    except Stop:
        if not render.catalog.legacy:
            raise


class DefinedBlock(Renderable):
    """The value of #define. Past a depth it counts as null, which ends a block that refers to itself."""

    __slots__ = ("block", "depth", "limit")

    def __init__(self, block: Block, limit: int) -> None:
        self.block = block
        self.limit = limit
        self.depth = 0

    def write(self, out: list[str]) -> bool:
        if self.depth >= self.limit:
            return False
        self.depth += 1
        try:
            self.block.call(out)
        finally:
            self.depth -= 1
        return True

    def text(self) -> str | None:
        return (
            None if self.depth >= self.limit else self.block.render.capture(self.write, self.block.escaping)
        )


def stop() -> None:
    raise Stop
