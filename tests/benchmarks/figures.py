"""A measurement beside a peer's."""

from statistics import median
from typing import NamedTuple


class Figure(NamedTuple):
    """`limit` is the highest ratio that is good enough, where there is one."""

    measure: str
    ours: float
    peers: float
    unit: str = "s"
    limit: float | None = None

    def __str__(self):
        ratio = self.ours / self.peers
        verdict = f"{'within' if ratio <= self.limit else 'OVER'} {self.limit}" if self.limit else ""
        figures = f"{self.ours:9.3f} against {self.peers:8.3f} {self.unit}"
        return f"{self.measure:<56}{figures:<30}{ratio:8.3f}×  {verdict}".rstrip()


def medians(sites, measure, runs):
    """Of `measure(site, run)` for each site. Their runs alternate, so that all meet the same machine."""
    rounds = [[measure(site, run) for site in sites] for run in range(runs)]
    return [median(figures) for figures in zip(*rounds, strict=True)]
