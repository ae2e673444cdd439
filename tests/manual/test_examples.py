import shutil
from pathlib import Path

import pytest

from tests.manual.examples import File, read_examples
from tests.manual.runner import run_example

CHECKOUT = Path(__file__).parents[2]
PAGES = ["README.md", "docs/*.md", "docs/guides/*.md", "docs/reference/*.md"]
# Pages with an example that takes over a second. The reference builds too many sites for `make test` as well.
SLOW = {"asciidoc.md", "content.md"}


def examples():
    for file in sorted(file for pattern in PAGES for file in CHECKOUT.glob(pattern)):
        page = file.relative_to(CHECKOUT).as_posix()
        for example in read_examples(page, file.read_text(encoding="utf-8")):
            marks = [pytest.mark.slow] if file.name in SLOW or file.parent.name == "reference" else []
            yield pytest.param(example, id=f"{page}:{example.steps[0].line}", marks=marks)


@pytest.mark.parametrize("example", list(examples()))
def test_an_example_gives_what_the_manual_shows(example, tmp_path):
    has_asciidoc = any(isinstance(step, File) and step.path.endswith(".adoc") for step in example.steps)
    if has_asciidoc and not shutil.which("asciidoctor"):
        pytest.skip("Asciidoctor is not installed")
    # In a folder of its own, since an example may write beside its site.
    run_example(example, tmp_path.resolve() / "site")
