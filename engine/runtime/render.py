"""The state of one render: its variables, its macros, and what is left of its limits."""

from collections.abc import Callable, Iterable, Sequence
from time import perf_counter
from typing import Any, Protocol

from engine.errors import Source, TemplateError, past_limit
from engine.properties import DEFAULTS
from engine.runtime.hosting import UNHOSTED, Hosting
from engine.runtime.markup import (
    COLON,
    SCHEME_OR_ITS_END,
    Markup,
    Mixed,
    concatenate,
    escape,
    from_shadow,
    html_of,
    mark_colons,
    may_be_data,
    may_end_scheme,
    names_script,
    shadow_of,
    with_own_html,
    with_own_scheme,
)
from engine.runtime.memory import HeldText
from engine.runtime.script_urls import ScriptUrls
from engine.runtime.tracebacks import current_location
from engine.runtime.units import Catalog, Macro, MacroFunction, Unit

CHARACTERS_PER_STEP = 20  # Making text costs steps too, which bounds the memory that a render can take.
ITEMS_PER_STEP = 8
MARKING_STEPS = 4
# Compiled code gets this many steps at a time, so that the clock is checked whenever they run out.
STEPS_BETWEEN_CHECKS = 2000
SECONDS_BETWEEN_CHECKS = 0.05
LONG_TEXT = 2000
ROWS_WITHIN_DEFAULTS = 20_000
# How many times its default each limit may become for a table of more rows than that.
_MOST_GROWTH = {
    "runtime.max_steps": 5,
    "runtime.max_seconds": 5,
    "runtime.max_string_size": 3,
    "runtime.max_output_size": 2,
}
SHORT_TEXT = 120  # To look through a string shorter than this is part of the step that prints it.


class Resolvable(Protocol):
    """A call site, which can find the function that it calls."""

    def resolve(self, render: "Render") -> MacroFunction | None: ...


class Links(dict[Resolvable, MacroFunction | None]):
    """Each call site's function in one render, or None where there is no such macro."""

    __slots__ = ("render",)
    render: "Render"

    def __missing__(self, site: Resolvable) -> MacroFunction | None:
        function = self[site] = site.resolve(self.render)
        return function


class Render:
    """The state of one render. Compiled code reads `variables`, `links`, `depth` and `steps` directly."""

    __slots__ = (
        "capturing",
        "catalog",
        "deadline",
        "defined",
        "depth",
        "hosting",
        "inner_seconds",
        "journal",
        "libraries",
        "links",
        "macros",
        "next_check",
        "properties",
        "reserve",
        "script_urls",
        "state",
        "steps",
        "units",
        "variables",
        "warned",
    )

    def __init__(self, catalog: Catalog, variables: dict[str, Any], hosting: Hosting) -> None:
        self.catalog = catalog
        self.properties = catalog.properties
        self.variables = variables
        self.hosting = hosting
        self.libraries = catalog.libraries()
        self.macros: dict[str, Macro] = {}  # Those that the templates of this render define.
        self.defined: dict[Macro, None] = {}  # The same in order, with those that lost to another.
        self.links = Links()
        self.links.render = self
        self.units: list[Unit] = []  # The templates that are running, outermost first.
        self.depth = 0
        self.steps = 0
        self.reserve: int = self.properties["runtime.max_steps"]
        self.next_check = perf_counter() + SECONDS_BETWEEN_CHECKS
        # Processor time, so that a busy machine fails nothing. The wall clock only says when to ask for it.
        self.deadline: float = hosting.clock() + self.properties["runtime.max_seconds"]
        self.capturing = False
        self.state: dict[Any, Any] = {}  # For whatever a language keeps for the length of a render.
        self.journal: dict[int, tuple[Any, Any]] | None = None
        self.warned: set[object] = set()
        self.inner_seconds = 0.0
        self.script_urls: ScriptUrls | None = None  # Made when the first is met, which is seldom.

    def find_unit(self, name: str, level: int = 0) -> Unit | None:
        return self.catalog.find_unit(name, level, self.hosting.observer)

    def get_unit(self, name: str) -> Unit:
        return self.catalog.find_unit(name, 0, self.hosting.observer) or self.catalog.not_found(name)

    def find_source(self, name: str) -> Source | None:
        """A file's text, for a directive that does not parse it."""
        return self.catalog.find_source(name, 0, self.hosting.observer)

    def get_source(self, name: str) -> Source:
        return self.find_source(name) or self.catalog.not_found(name)

    def run(
        self, unit: Unit, out: list[str], frame: dict[str, Any] | None = None, defines: bool = True
    ) -> None:
        """Runs a template, in a new frame unless one is given. With `defines`, its macros are defined."""
        if len(self.units) >= (limit := self.properties["runtime.max_call_depth"]):
            raise past_limit("templates include each other too deeply", "runtime.max_call_depth", limit)
        if unit.macros and defines:
            self.define(unit.macros)
        function = unit.function
        if self.hosting.profile:
            function = self.timed("template", unit.source.path, function)
        self.units.append(unit)
        try:
            function(self, out, {} if frame is None else frame)
        finally:
            self.units.pop()

    def define(self, macros: Iterable[Macro]) -> None:
        """Adds inline macros, as far as the velocimacro.inline properties allow."""
        if not self.properties["velocimacro.inline.allow"]:
            return
        replace = self.properties["velocimacro.inline.replace_global"]
        for macro in macros:
            self.defined[macro] = None
            if replace or macro.name not in self.macros:
                self.macros[macro.name] = macro
        self.links.clear()

    def find_macro(self, name: str) -> Macro | None:
        inline = self.macros.get(name)
        if inline and self.properties["velocimacro.inline.replace_global"]:
            return inline
        return self.library_macro(name) or inline

    def library_macro(self, name: str) -> Macro | None:
        self.hosting.observer.read_macro(name)
        return self.libraries.get(name)

    def overridden(self, macro: Macro) -> Macro | None:
        """The macro that this one took the place of."""
        if macro.overrides or macro not in macro.unit.macros:
            return macro.overrides
        return self.library_macro(macro.name)

    def macro_names(self) -> list[str]:
        return [*self.macros, *self.libraries]

    def escaped(self, text: str) -> str:
        """A string as it goes to the output of a template that escapes."""
        if type(text) is not str and not isinstance(text, Markup):
            text = with_own_html(text)
        if isinstance(text, Markup):
            return text if "<" in text or ":" not in text else self.guarded(text, text)
        written = shadow_of(text) if self.capturing else escape(text) if type(text) is str else html_of(text)
        self.spend(len(written) // CHARACTERS_PER_STEP + 2)
        return self.guarded(text, written) if ":" in written else written

    def guarded(self, text: str, written: str) -> str:
        """`written`, the escaped form of `text`, with a mark for each colon that may make data a script."""
        if not (may_end_scheme(written) and self.catalog.autoescape):
            return written
        if type(text) is Mixed:
            return written if self.capturing else html_of(text, self._colon_mark())
        if not may_be_data(text) or not SCHEME_OR_ITS_END.search(written):
            return written
        return mark_colons(written, self._colon_mark(), SCHEME_OR_ITS_END)

    def write_colon(self, out: list[str]) -> None:
        """Writes the colon of `$scheme:$rest`, which is the template's own but may end a scheme from data."""
        is_suspect = out and self.catalog.autoescape and names_script(out[-1] + ":")
        out.append(self._colon_mark() if is_suspect else ":")

    def own_script(self, text: str) -> str:
        """A string literal that holds a script URL, which stays live because a template's author wrote it."""
        if not self.catalog.autoescape:
            return text
        self._script_urls().allow(text)
        return with_own_scheme(text)

    def resolve_url_marks(self, html: str) -> str:
        """Output with its marks gone: a script URL from data is blocked, and any other mark is a colon."""
        return self.script_urls.resolve(html) if self.script_urls else html

    def _colon_mark(self) -> str:
        self.spend(MARKING_STEPS)
        return COLON if self.capturing else self._script_urls().mark(current_location())

    def _script_urls(self) -> ScriptUrls:
        if self.script_urls is None:
            self.script_urls = ScriptUrls(self.hosting.observer)
        return self.script_urls

    def capture(self, write: Callable[[list[str]], object], escaping: bool) -> str:
        """What `write(out)` writes. With `escaping`, the string knows its markup from its data."""
        out: list[str] = []
        earlier, self.capturing = self.capturing, escaping
        try:
            write(out)
        finally:
            self.capturing = earlier
        self.make_text(sum(map(len, out)))
        return from_shadow("".join(out)) if escaping else self.resolve_url_marks("".join(out))

    def spend(self, steps: int) -> None:
        """Accounts for work. Whatever can take long must call this, so that the clock is looked at."""
        self.steps -= steps
        if self.steps < 0 or perf_counter() > self.next_check:
            self._check_limits()

    def _check_limits(self) -> None:
        left = self.steps + self.reserve
        if left < 0:
            key = "runtime.max_steps"
            raise past_limit("the template does too much work", key, self.properties[key])
        self.steps = min(left, STEPS_BETWEEN_CHECKS)
        self.reserve = left - self.steps
        if (now := perf_counter()) > self.next_check:
            self.next_check = now + SECONDS_BETWEEN_CHECKS
            if self.hosting.clock() > self.deadline:
                key = "runtime.max_seconds"
                raise past_limit("the template takes too long", key, self.properties[key])

    def allow_for_table(self, rows: int) -> None:
        """Raises the limits that are at their defaults, for a loop over a large table."""
        raised = {
            key: DEFAULTS[key] * min(rows, most * ROWS_WITHIN_DEFAULTS) // ROWS_WITHIN_DEFAULTS
            for key, most in _MOST_GROWTH.items()
            if self.catalog.properties[key] == DEFAULTS[key]
        }
        before = self.properties
        self.properties = {**before, **{key: max(limit, before[key]) for key, limit in raised.items()}}
        self.reserve += self.properties["runtime.max_steps"] - before["runtime.max_steps"]
        self.deadline += self.properties["runtime.max_seconds"] - before["runtime.max_seconds"]

    def admit_call(self, depth_property: str) -> None:
        """Checks a call of a macro against the limits on depth and on steps."""
        if 0 < (limit := self.properties[depth_property]) <= self.depth:
            raise past_limit("macros call each other too deeply", depth_property, limit)
        self._check_limits()

    def make_text(self, size: int) -> None:
        """Accounts for a new string of this length."""
        if size > (limit := self.properties["runtime.max_string_size"]):
            raise past_limit("a string is too long", "runtime.max_string_size", limit)
        self.spend(size // CHARACTERS_PER_STEP)

    def join(self, parts: Sequence[str]) -> str:
        """The parts as one string, each keeping its kind. A long one costs only while it is held."""
        size, limit = sum(map(len, parts)), self.properties["runtime.max_string_size"]
        if size < LONG_TEXT or size > limit:
            self.make_text(size)
            return concatenate(parts)
        self.spend(LONG_TEXT // CHARACTERS_PER_STEP)
        held = self.state.setdefault(HeldText, HeldText())
        held.add(text := concatenate(parts))
        if held.characters > 2 * limit:
            raise past_limit("the template holds too much text", "runtime.max_string_size", limit)
        return text

    def make_items(self, count: int, added: int | None = None) -> None:
        """Accounts for a new collection of this size, or for one that grew to it."""
        if count > (limit := self.properties["runtime.max_collection_size"]):
            raise past_limit("a list or map is too large", "runtime.max_collection_size", limit)
        self.spend((count if added is None else added) // ITEMS_PER_STEP)

    def make_range(self, numbers: range) -> range:
        size = (numbers.stop - numbers.start) // numbers.step
        if size > (limit := self.properties["runtime.max_range_size"]):
            raise past_limit(f"a range of {size:,} numbers is too long", "runtime.max_range_size", limit)
        return numbers

    def will_change(self, container: Any) -> None:
        """Saves a list, dict or set that is about to change, so that an isolated render can put it back."""
        journal = self.journal
        if journal is not None and id(container) not in journal and isinstance(container, list | dict | set):
            journal[id(container)] = container, container.copy()

    def undo_changes(self) -> None:
        for container, earlier in (self.journal or {}).values():
            container.clear()
            (container.extend if isinstance(container, list) else container.update)(earlier)

    def should_warn(self, place: object) -> bool:
        """Whether to warn: true the first time that a place asks, if anyone listens."""
        if self.hosting is UNHOSTED or place in self.warned:
            return False
        self.warned.add(place)
        return True

    def warn(self, name: str, warning: TemplateError) -> None:
        self.hosting.observer.warn(name, warning)

    def warn_here(self, name: str, warning: TemplateError) -> None:
        """Warns at the place in a template that is running now, once."""
        if (location := current_location()) and self.should_warn(location):
            self.warn(name, location.source.locate(warning, location.offset))

    def timed(self, kind: str, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: object) -> Any:
            outer, self.inner_seconds, start = self.inner_seconds, 0.0, perf_counter()
            try:
                return function(*arguments)
            finally:
                seconds = perf_counter() - start
                self.hosting.observer.timed(kind, name, seconds - self.inner_seconds)
                self.inner_seconds = outer + seconds

        return call
