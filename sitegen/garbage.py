"""Keeps Python's garbage collector out of the way of imports and builds."""

import gc
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager


def collection_paused() -> AbstractContextManager[None]:
    """These make many objects that all stay alive, so looking for garbage among them is mostly waste."""
    return _collecting_after(700_000)


def collection_resumed() -> AbstractContextManager[None]:
    """For a command that keeps running, and must neither grow nor stop for long."""
    return _collecting_after(10_000)


@contextmanager
def _collecting_after(objects: int) -> Iterator[None]:
    thresholds = gc.get_threshold()
    gc.set_threshold(objects, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
