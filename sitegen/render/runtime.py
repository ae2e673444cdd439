"""What the process that runs a job offers it."""

from collections.abc import Callable
from dataclasses import dataclass
from time import thread_time


@dataclass(frozen=True, eq=False, repr=False)
class Runtime:
    """A temporary folder, a clock and a way to be interrupted. None of these can change the job's result."""

    # The folder for temporary files; None is the system's.
    scratch: str | None = None
    # Processor time, without that of the other jobs that ran in the middle of this one.
    clock: Callable[[], float] = thread_time
    # A long job calls this now and then. It may do more urgent work, or raise to cancel the job.
    checkpoint: Callable[[], None] = lambda: None
    # Whether the programs that a job starts should give way to others, as they do in a preview.
    is_background: bool = False
