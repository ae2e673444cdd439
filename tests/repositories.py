"""Git repositories for tests, untouched by the configuration of whoever runs them."""

import os
import shutil
import subprocess

import pytest

HAS_GIT = shutil.which("git") is not None
needs_git = pytest.mark.skipif(not HAS_GIT, reason="git is not installed")


def git(folder, *arguments, day="2024-01-01", check=True):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    for role in ("AUTHOR", "COMMITTER"):
        who = {"NAME": "Ada", "EMAIL": "ada@example.org", "DATE": f"{day}T12:00:00Z"}
        environment |= {f"GIT_{role}_{name}": value for name, value in who.items()}
    command = ["git", "-C", str(folder), "-c", "maintenance.auto=false", *map(str, arguments)]
    subprocess.run(command, env=environment, check=check, capture_output=True, timeout=60)


def commit(folder, day, only="."):
    """Commits the folder as it is, and makes it a repository first if it is none."""
    if not (folder / ".git").exists():
        git(folder, "init", "--initial-branch=main", "--template=")
    git(folder, "add", "--all", "--", only, ":!*.sitegen*")
    git(folder, "commit", "--allow-empty", "--message", day, day=day)
