"""What a program that hosts the engine gives to a render: its records, its observer and its locale."""

from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime, tzinfo
from time import thread_time
from typing import ClassVar, NamedTuple

from engine.errors import TemplateError

EACH = "[]"  # In a path through a host's records: every item of a list.


class Record:
    """An object of which a template reaches the fields and the listed methods, and nothing else."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {}

    def field(self, name: str) -> object:
        """`$record.name`, or None if there is no such field."""
        return None

    def fields(self) -> Iterable[str]:
        return ()

    def assign(self, name: str, value: object) -> None:
        """`#set($record.name = value)`."""


class Observer:
    """A host's listener for what one render reads, and for its warnings."""

    def read_template(self, name: str) -> None:
        """Called when a template is looked up, whether or not it is found."""

    def read_macro(self, name: str) -> None:
        """Called when a name is looked up among the library macros, whether or not it is found."""

    def warn(self, name: str, warning: TemplateError) -> None:
        """Called for what is probably a mistake. `name` is that of its kind, such as "unknown-macro"."""

    def source_of(self, url: str) -> str:
        """The file in which the data has a script URL, for a warning to name. It is "" if that is unknown."""
        return ""

    def timed(self, kind: str, name: str, seconds: float) -> None:
        """Called with the time that a template or macro took, not counting those that it called."""


class Hosting(NamedTuple):
    """What a host gives to one render."""

    observer: Observer
    locale: str = "en"
    timezone: tzinfo = UTC
    base_url: str = "/"
    now: Callable[[], datetime] | None = None
    profile: bool = False
    seed: str = ""  # Sets this render's random numbers apart from those of other pages.
    # Processor time, for runtime.max_seconds. A host that does other work during a render leaves that out.
    clock: Callable[[], float] = thread_time


UNHOSTED = Hosting(Observer())
