"""Runs the `sitegen` command as its users do. Nothing in this folder imports an internal module."""

import io
import subprocess
import sys
from importlib.metadata import entry_points
from typing import NamedTuple

import pytest


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def main():
    """The function that the installed command calls."""
    return entry_points(group="console_scripts")["sitegen"].load()


@pytest.fixture
def command(main, monkeypatch, capsys):
    """Runs a command line in this process, which saves starting Python for each."""

    def run(line, stdin=""):
        monkeypatch.setattr(sys, "argv", ["sitegen", *line.split()])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as caught:
            sys.exit(main())
        return Result(caught.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def start(tmp_path):
    """Starts a command that runs until it is stopped, and gives the file that it prints to."""
    processes = []

    def run(line):
        log = tmp_path / f"log-{len(processes)}"
        with log.open("wb") as stream:
            arguments = [sys.executable, "-m", "sitegen", *line.split()]
            processes.append(subprocess.Popen(arguments, stdout=stream, stderr=stream))
        return log

    yield run
    for process in processes:
        process.terminate()
    for process in processes:
        # Windows has no SIGTERM that a process can handle.
        assert process.wait(60) == 0 or sys.platform == "win32"
