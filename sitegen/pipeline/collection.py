"""Keeps Python's garbage collector out of the way of a build."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    """A build makes many objects that all stay alive, so looking for garbage among them is mostly waste."""
    thresholds = gc.get_threshold()
    gc.set_threshold(700_000, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
