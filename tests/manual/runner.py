"""Takes the steps of an example as a reader would, and fails at the line of the first that goes wrong."""

import contextlib
import os
import re
import shlex
from pathlib import Path
from typing import NoReturn

import PIL.Image
import pytest
from click.testing import CliRunner

import sitegen
from sitegen.cli import main
from tests.manual.examples import Command, Example, File, Image, Result, Step, Unusable

_TIME = re.compile(r" *\b[\d,.]+ m?s\b")
_NEVER_ENDS = {"serve", "lsp", "--watch"}
_SHELL_OPERATORS = {"|", "<", ">", ">>", "&", "&&", ";"}
_READS_NO_FILES = {"new", "schema", "--version", "--help"}


def run_example(example: Example, folder: Path) -> None:
    runner = _Runner(example.page)
    folder.mkdir()
    with contextlib.chdir(folder):
        for step in example.steps:
            runner.take(step)
    for file in runner.unused.values():
        runner.fail(file, f"no result or command uses {file.path}")


class _Runner:
    def __init__(self, page: str) -> None:
        self.page = page
        self.unused: dict[Path, File] = {}
        self.is_built = False

    def fail(self, step: Step, reason: str) -> NoReturn:
        pytest.fail(f"{self.page}:{step.line}: {reason}", pytrace=False)

    def take(self, step: Step) -> None:
        match step:
            case File():
                self._save(step)
            case Image():
                PIL.Image.new("RGB", step.size, "teal").save(_with_folder(step.path))
            case Result():
                self._compare(step)
            case Command():
                self._run(step)
            case Unusable():
                self.fail(step, step.reason)
        self.is_built = isinstance(step, Result)

    def _save(self, file: File) -> None:
        if not (path := Path(file.path).resolve()).is_relative_to(Path.cwd()):
            self.fail(file, f"{file.path} is outside the site")
        if path in self.unused:
            self.fail(self.unused[path], f"no result or command uses {file.path} before it is replaced")
        self.unused[path] = file
        _with_folder(path).write_text(file.text, encoding="utf-8")

    def _compare(self, result: Result) -> None:
        if not self.is_built and (diagnostics := sitegen.build(Path.cwd()).diagnostics):
            self.fail(result, "the build reports:\n" + "\n".join(map(str, diagnostics)))
        self.unused.clear()
        if not Path(result.path).is_file():
            self.fail(result, f"the build does not write {result.path}")
        written = Path(result.path).read_text(encoding="utf-8")
        rest = "".join(written.split())
        for piece in filter(str.strip, result.text.split("…")):
            _, found, rest = rest.partition("".join(piece.split()))
            if not found:
                self.fail(result, f"{result.path} lacks:\n{piece}\nIt holds:\n{written}")

    def _run(self, command: Command) -> None:
        match shlex.split(command.text, comments=True):
            case ["cd", folder]:
                if not Path(folder).is_dir():
                    self.fail(command, f"there is no folder {folder}")
                os.chdir(folder)
            case ["mkdir", *folders] if not _SHELL_OPERATORS & set(folders):
                for folder in set(folders) - {"-p"}:
                    Path(folder).mkdir(parents=True, exist_ok=True)
            case ["echo", text, ">" | ">>" as operator, path]:
                with open(path, "w" if operator == ">" else "a", encoding="utf-8") as file:
                    print(text, file=file)
            case ["cat", path] if command.output:
                if not _matches(command.output, text := Path(path).read_text(encoding="utf-8")):
                    self.fail(command, f"{path} holds:\n{text}")
                return
            case ["sitegen", *arguments] if not _NEVER_ENDS & set(arguments):
                self._run_sitegen(command, arguments)
                return
            case words if "sitegen" in words[1:] and _SHELL_OPERATORS & set(words):
                self.fail(command, "this needs a shell: simplify it, or mark it <!-- not run -->")
        if command.output:
            self.fail(command, "this output is not checked: mark the fence <!-- not run -->")

    def _run_sitegen(self, command: Command, arguments: list[str]) -> None:
        if _SHELL_OPERATORS & set(arguments):
            self.fail(command, "this needs a shell: simplify it, or mark it <!-- not run -->")
        ran = CliRunner().invoke(main, arguments, catch_exceptions=False)
        if not _READS_NO_FILES & set(arguments[:1]):
            self.unused.clear()
        is_as_shown = _matches(command.output, ran.output) if command.output else not ran.stderr
        if not is_as_shown or (ran.exit_code and not command.output):
            self.fail(
                command, f"`{command.text}` ends with status {ran.exit_code}, and prints:\n{ran.output}"
            )


def _with_folder(path: str | Path) -> Path:
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    return Path(path)


def _matches(shown: str, printed: str) -> bool:
    pattern = "".join(
        r"(?:.*\n)*" if line.strip() == "…" else ".*".join(map(re.escape, line.split("…"))) + "\n"
        for line in _lines(shown)
    )
    return bool(re.fullmatch(pattern, "".join(f"{line}\n" for line in _lines(printed))))


def _lines(output: str) -> list[str]:
    return [_TIME.sub(" TIME", line).rstrip() for line in output.strip("\n").splitlines()]
