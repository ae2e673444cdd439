"""Runs tasks on several cores. A worker that dies is an error, and none outlives its parent."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from sitegen.diagnostics import Diagnostic, SiteError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

Task = TypeVar("Task")
Result = TypeVar("Result")

# The work, counted in ordinary pages, that repays starting the workers.
WORTH_STARTING = {"fork": 200, "spawn": 2000}
_LARGEST_BATCH = 64
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_method() -> str:
    """Forking shares the indexed site for free, but is safe only on Linux and with one thread."""
    multiprocessing = sys.modules.get("multiprocessing")
    chosen = multiprocessing and multiprocessing.get_start_method(allow_none=True)
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    return "fork" if can_fork and chosen in (None, "fork") else "spawn"


def in_batches(tasks: Sequence[Task], workers: int) -> Iterator[Sequence[Task]]:
    step = max(1, min(len(tasks) // (workers * 16), _LARGEST_BATCH))
    return (tasks[start : start + step] for start in range(0, len(tasks), step))


class Pool(Generic[Task, Result]):
    """Worker processes that are started when there is first enough to do.

    A spawned worker gets `work` pickled.
    """

    def __init__(self, work: Callable[[Sequence[Task]], list[Result]], size: int | None) -> None:
        self._work = work
        self._size = size or core_count()
        self._workers: dict[Connection[Any, Any], BaseProcess] = {}

    def __enter__(self) -> "Pool[Task, Result]":
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._workers.values():
            process.kill()
        for connection, process in self._workers.items():
            process.join()
            connection.close()
        self._workers.clear()

    @staticmethod
    def is_worth_starting(tasks: int, effort: float, size: int | None) -> bool:
        """`effort` is the whole work, in ordinary pages."""
        return min(size or core_count(), tasks) > 1 and effort >= WORTH_STARTING[start_method()]

    def map(self, tasks: Sequence[Task], effort: float) -> Iterator[list[Result]]:
        """Batches of results, in any order."""
        if not self.is_worth_starting(len(tasks), effort, self._size):
            return map(self._work, in_batches(tasks, 1))
        if not self._workers:
            self._start(start_method())
        return self._in_workers(in_batches(tasks, self._size))

    def _start(self, method: str) -> None:
        import multiprocessing

        context: Any = multiprocessing.get_context(method)
        for _ in range(self._size):
            ours, theirs = context.Pipe()
            inherited = [ours, *self._workers] if method == "fork" else []
            process = context.Process(target=_serve, args=(theirs, inherited, self._work), daemon=True)
            with _interrupts_held(), _main_module_hidden():
                process.start()
                self._workers[ours] = process
            theirs.close()

    def _in_workers(self, batches: Iterator[Sequence[Task]]) -> Iterator[list[Result]]:
        from multiprocessing.connection import wait

        busy = [connection for connection in self._workers if self._send(connection, batches)]
        while busy:
            ready = wait(busy)
            for connection in [connection for connection in busy if connection in ready]:
                try:
                    results = connection.recv()
                except (EOFError, OSError):
                    raise self._death(connection) from None
                if isinstance(results, BaseException):
                    raise results
                if not self._send(connection, batches):
                    busy.remove(connection)
                yield results

    def _send(self, connection: "Connection[Any, Any]", batches: Iterator[Sequence[Task]]) -> bool:
        batch = next(batches, None)
        try:
            if batch is not None:
                connection.send(batch)
        except OSError:
            raise self._death(connection) from None
        return batch is not None

    def _death(self, connection: "Connection[Any, Any]") -> SiteError:
        process = self._workers[connection]
        process.join(1)
        code = process.exitcode or 0
        how = f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"
        hint = "it may have run out of memory; -j 1 builds in one process"
        return SiteError(Diagnostic("error", f"a worker process {how}", hint=hint))


def _serve(
    connection: "Connection[Any, Any]", inherited: "list[Connection[Any, Any]]", work: Callable[[Any], object]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With the parent's ends closed here, its death reads as the end of the pipe.
    for other in inherited:
        other.close()
    # What was inherited is never collected, so its memory stays shared.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with suppress(EOFError, OSError):
        while True:
            batch = connection.recv()
            try:
                results = work(batch)
            except BaseException as error:
                results = _sendable(error)
            connection.send(results)


def _sendable(error: BaseException) -> BaseException:
    import pickle
    import traceback

    error.add_note("".join(traceback.format_tb(error.__traceback__)))
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError("".join(traceback.format_exception(error)))
    return error


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker starts with Ctrl-C blocked, so that it prints no traceback before it can ignore it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _main_module_hidden() -> Iterator[None]:
    """A spawned worker would run the caller's script again, and with it a second build."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main
