"""Keeps what is worked out from a whole site for as long as that site exists."""

import weakref
from collections.abc import Callable
from typing import TypeVar

from sitegen.model.site import Site

Value = TypeVar("Value")


def once_per_site(make: Callable[[Site], Value]) -> Callable[[Site], Value]:
    """Caches a function of a site. Its value must not refer to the site, or neither would be freed."""
    values: dict[int, Value] = {}

    def value_for(site: Site) -> Value:
        if id(site) not in values:
            values[id(site)] = make(site)
            weakref.finalize(site, values.pop, id(site))
        return values[id(site)]

    return value_for
