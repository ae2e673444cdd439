"""The form in which a Java type lists its methods."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

Methods = Mapping[str, Callable[..., Any]]


@dataclass(frozen=True, eq=False, repr=False)
class JavaType:
    """The methods of one Java type.

    Keys are Java signatures, such as `void add(int, Object)` or `format(String, Object...)`.

    Where overloads compete, the first that fits is called.
    """

    readers: Methods
    writers: Methods = field(default_factory=dict)
    localized: Methods = field(default_factory=dict)
