"""The language server in a real Neovim, with the configuration that the manual gives."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.editors import manual
from tests.sites import page

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("nvim"), reason="there is no nvim")]

FILES = {
    "macros/badge.vm": "#**\n * A small label.\n *#\n#macro(badge $text)<b>$text</b>#end\n",
    "layouts/page.vm": '<h1>🙂 $page.title</h1>\r\n<p>🙂 #badge("new")</p>\r\n',
    "content/a.md": page('🙂 #badge("old")\n', title="Apples"),
}


@pytest.fixture
def neovim(site, tmp_path):
    """Runs Lua in Neovim in the site's folder, and gives what it returns. See user.lua."""
    site.write(FILES)
    [configuration] = re.findall(r"(?ms)^```lua\n(.*?)^```", manual.TEXT)
    (tmp_path / "init.lua").write_text(configuration, encoding="utf-8")
    user = shutil.copy(Path(__file__).with_name("user.lua"), tmp_path)

    def run(script):
        (tmp_path / "script.lua").write_text(script, encoding="utf-8")
        steps = ["-S", user, "-c", "lua Run('../script.lua')"]
        result = subprocess.run(
            ["nvim", "--headless", "-n", "-i", "NONE", "-u", "../init.lua", *steps],
            cwd=site.root,
            env=manual.environment(tmp_path),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )
        outcome = json.loads(result.stdout)
        assert outcome["succeeded"], (outcome, result.stderr)
        return outcome.get("seen")

    return run


def test_an_unsaved_mistake_is_marked_until_it_is_undone(neovim):
    found = neovim("""
        Open("layouts/page.vm")
        Press("Go🙂 #bagde(1)<Esc>")
        local found = Wait("a mark", function() return vim.diagnostic.get(0)[1] end)
        Press("u")
        Wait("the mark to go", function() return #vim.diagnostic.get(0) == 0 end)
        return found
    """)
    assert (found["lnum"], found["col"]) == (2, len("🙂 ".encode()))
    assert "#bagde" in found["message"]


def test_fields_macros_and_paths_are_completed(neovim):
    assert neovim("""
        Open("layouts/page.vm")
        return { Complete("🙂 $page.tit"), Complete("#bad"), Complete('#parse("hom') }
    """) == ["🙂 $page.title", "#badge", '#parse("home.vm']


def test_links_and_macros_are_completed_in_markdown(neovim, site):
    site.write({"content/b.md": page("## Pears\n", title="B")})
    assert neovim("""
        Open("content/a.md")
        return { Complete("🙂 [b]("), Complete("[b](b.md#"), Complete("#bad") }
    """) == ["🙂 [b](b.md", "[b](b.md#pears", "#badge"]


def test_hover_shows_a_macros_documentation(neovim):
    assert "A small label." in neovim('Open("layouts/page.vm", "badge") Press("K") return Popup()')


def test_hover_shows_a_fields_value_on_a_real_page(neovim):
    assert "Apples" in neovim('Open("layouts/page.vm", "title") Press("K") return Popup()')


def test_a_call_in_markdown_leads_to_the_macro(neovim):
    line = neovim("""
        Open("content/a.md", "badge")
        Press("gd")
        Wait("the macro's file", function() return vim.fn.expand("%:t") == "badge.vm" end)
        return vim.api.nvim_get_current_line()
    """)
    assert line.startswith("#macro(badge")


def test_a_macro_is_renamed_in_every_file(neovim, site):
    neovim("""
        Open("layouts/page.vm", "badge")
        vim.ui.input = function(_, answer) answer("label") end
        Press("grn")
        Wait("the edit", function() return vim.bo.modified end)
        vim.cmd("wall")
    """)
    for name, text in FILES.items():
        assert (site.root / name).read_bytes().decode() == text.replace("badge", "label")
