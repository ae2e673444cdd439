"""What a template uses and what it defines, in terms that are the same for every language."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.errors import Source, TemplateError
from engine.ir import MacroDefinition, Mistake
from engine.runtime.hosting import EACH
from engine.runtime.macros import CallSite

# A variable and the properties that are read from it in turn.
Path = tuple[str, ...]

# "needed": printed, or else used so that a missing value shows. "passed": handed on, perhaps to be tested.
# "optional": printed if it is there. "tested": asked whether it is there.
Use = Literal["needed", "passed", "optional", "tested"]


class Place(NamedTuple):
    """The variables in force at one point of a template.

    `bound` has the parameters and loop variables there, each with its path if that is known.

    Inside a block or a call's body it is `deferred`: that runs among the variables of whoever runs it.
    """

    bound: Mapping[str, Path]
    deferred: bool = False

    def binding(self, *names: str, path: Path = ()) -> "Place":
        return self._replace(bound={**self.bound, **dict.fromkeys(names, path)})

    def expand(self, path: Path) -> Path:
        """The path from a variable that is not bound here, or () if there is no telling."""
        if not path or path[0] not in self.bound:
            return path
        origin = self.bound[path[0]]
        return origin and origin + path[1:]

    def item_of(self, path: Path) -> Path:
        origin = self.expand(path)
        return origin and (*origin, EACH)


class Read(NamedTuple):
    """A use of a variable and its properties.

    A test says nothing of the first `untested` steps of its path.
    """

    path: Path
    use: Use
    at: int
    place: Place
    untested: int = 0


class MethodCall(NamedTuple):
    """A call of a method, with `arity` arguments: `subject` is the first's path, `texts` the second's."""

    path: Path
    name: str
    at: int
    place: Place
    use: Use
    arity: int
    subject: Path = ()
    texts: tuple[str, ...] = ()


class Call(NamedTuple):
    """A call by name. `otherwise` are the other names that the language could call here.

    With `may_be_value`, a variable can hold what is called. `bare_word` is an argument that is no value.
    """

    site: CallSite
    at: int
    place: Place
    otherwise: tuple[str, ...] = ()
    may_be_value: bool = False
    may_be_text: bool = False
    bare_word: str = ""


class Include(NamedTuple):
    """A directive that brings in another file.

    `names` are tried in turn; there are none if the name is computed. `alias` is that of an import.
    """

    names: tuple[str, ...]
    at: int
    place: Place
    parsed: bool = True
    optional: bool = False
    alias: str = ""


@dataclass(eq=False)
class Scope:
    """A template's own statements, or those of one macro. `binds` is all that any place in it has bound."""

    macro: MacroDefinition | None = None
    reads: list[Read] = field(default_factory=list)
    methods: list[MethodCall] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    includes: list[Include] = field(default_factory=list)
    binds: set[str] = field(default_factory=set)


@dataclass(eq=False)
class Outline:
    """One template. `assigned` are the variables that it sets, and `keys` those that it puts in maps."""

    source: Source
    language: str
    scopes: list[Scope] = field(default_factory=list)
    assigned: set[str] = field(default_factory=set)
    keys: set[str] = field(default_factory=set)
    faults: list[TemplateError] = field(default_factory=list)  # What is sure to fail if it is reached.
    mistakes: tuple[Mistake, ...] = ()

    def open_scope(self, macro: MacroDefinition | None, *implicit: str) -> tuple[Scope, Place]:
        names = list(implicit)
        if macro:
            names += [each.name for each in macro.parameters] + ([macro.catch_all] if macro.catch_all else [])
        self.scopes.append(Scope(macro, binds=set(names)))
        return self.scopes[-1], Place({}).binding(*names)
