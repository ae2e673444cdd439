"""Runs Pagefind's binary, which makes a search index from a folder of pages."""

import os
import subprocess
from collections.abc import Callable

from pagefind_bin import get_executable

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.render.runtime import Runtime

_SECONDS_BETWEEN_CHECKPOINTS = 0.005
_LOWEST_PRIORITY = 19


def run_pagefind(folder: str, runtime: Runtime) -> None:
    """Indexes `site` in the folder into `bundle` beside it."""
    command = [str(get_executable()), "--site", "site", "--output-path", "bundle", "--silent"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND")}
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        try:
            if runtime.is_background and hasattr(os, "setpriority"):
                os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)
            said = _output_of(process, runtime.checkpoint)
        finally:
            process.kill()
    if process.returncode:
        raise SiteError(Diagnostic("error", f"cannot build the search index: {' '.join(said.split())}"))


def _output_of(process: "subprocess.Popen[bytes]", checkpoint: Callable[[], None]) -> str:
    while True:
        try:
            return process.communicate(timeout=_SECONDS_BETWEEN_CHECKPOINTS)[0].decode(errors="replace")
        except subprocess.TimeoutExpired:
            checkpoint()
