import os
import re
import shutil
import subprocess

import pytest

from tests.editors import manual

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="needs bash"),
]

# Calls the function that the manual's line registered, as bash does on Tab.
PRESS_TAB = """
read -ra COMP_WORDS <<<"$1"
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
"$(complete -p sitegen | sed 's/.* -F \\([^ ]*\\) .*/\\1/')" sitegen
echo "${COMPREPLY[@]}"
"""


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("sitegen bu", "build"), ("sitegen build --dr", "--drafts"), ("sitegen new th", "theme")],
)
def test_bash_completes_with_the_line_in_the_manual(tmp_path, typed, offered):
    [line] = re.findall(r"`(.[^`]*bash_source[^`]*)`", manual.TEXT)
    command = ["bash", "-c", line + PRESS_TAB, "bash", typed]
    result = subprocess.run(
        command, env=manual.environment(tmp_path), capture_output=True, text=True, timeout=60
    )
    assert (result.stdout, result.stderr) == (f"{offered}\n", "")
