"""Where a pipeline puts its outputs."""

from typing import Any

from sitegen.render.job import Content, Job


class Destination:
    """Takes outputs as their jobs make them.

    This one keeps nothing; others keep a folder, or read the pages.
    """

    def put(self, job: Job, content: Content, digest: str) -> Any:
        """Takes an output, in whichever process made it. What it returns is passed to `note`."""

    def note(self, job: Job, digest: str, receipt: Any) -> None:
        """Learns, in the main process, that an output was put."""

    def has(self, job: Job, digest: str) -> bool:
        """Whether it has this output, or can get it without running the job again."""
        return True

    def file(self, job: Job) -> str:
        """Where on the disk an output that it has is now."""
        raise NotImplementedError
