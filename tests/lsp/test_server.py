import os

import pytest

from tests.lsp.client import Client, Refused
from tests.sites import page, tree

VM = "layouts/page.vm"
LEAVES_A_MARK = "import pathlib\nprint('loaded')\npathlib.Path(__file__).with_suffix('.ran').touch()\n"
PLUGIN = LEAVES_A_MARK + "def setup(site):\n    site.add_tool('shout', {'loud': 'A'})\n"


def messages(found):
    return [each["message"].partition("\n")[0] for each in found]


def test_a_lone_template_gets_its_syntax_errors_only(editor, tmp_path):
    editor.root = tmp_path.resolve()
    assert editor.diagnostics("alone.vm", "$anything #other()") == []
    assert len(editor.diagnostics("alone.ftl", "<#if a>")) == 1


def test_markdown_that_is_no_page_is_left_alone(editor):
    assert editor.diagnostics("README.md", '[a](gone.md) #bagde("x")') == []


def test_a_site_needs_no_settings_file(editor, blog):
    blog.write({"sitegen.yaml": None})
    assert (
        messages(editor.diagnostics(VM, "$page.mood.length() $page.moood"))[-1]
        == "$page.moood is never defined"
    )


def test_a_theme_is_served_in_a_folder_of_its_own(editor, blog):
    blog.write({"../solo/theme.yaml": "extends: default\nparams: {hue: red}\n"})
    editor.root = blog.root.parent / "solo"
    assert messages(editor.diagnostics(VM, "$site.params.hue $page.titel")) == [
        "$page.titel is never defined"
    ]
    assert "figure" in [each["label"] for each in editor.ask("completion", VM, "#‸")["items"]]


def test_a_theme_inside_a_site_knows_the_sites_pages(editor, blog):
    blog.write({"themes/bare/theme.yaml": ""})
    assert editor.diagnostics("themes/bare/layouts/x.vm", "$page.mood") == []


def test_broken_settings_are_shown_in_their_file_until_they_are_put_right(editor, blog):
    blog.write({"sitegen.yaml": "title: A\ntheme: nowhere\n"})
    assert len(editor.diagnostics(VM, "#if(")) == 1
    assert editor.diagnostics("sitegen.yaml")[0]["range"]["start"]["line"] == 1
    assert editor.ask("completion", VM, "$page.‸") is None
    blog.settings("")
    assert editor.ask("completion", VM, "$page.‸")["items"]
    assert editor.diagnostics("sitegen.yaml") == []


def test_a_change_on_the_disk_is_followed(editor, blog):
    assert editor.diagnostics(VM, "$site.data.team.size2")
    blog.write({"data/team.yaml": "size2: 3"})
    editor.notify(
        "workspace/didChangeWatchedFiles", changes=[{"uri": editor.uri("data/team.yaml"), "type": 2}]
    )
    assert editor.diagnostics(VM) == []


def test_a_template_that_changed_unannounced_is_read_again(editor, blog):
    assert editor.diagnostics(VM, "#later()")
    blog.write({"macros/card.ftl": "<#macro later></#macro>"})
    assert editor.diagnostics(VM, "#later() ") == []


def test_bad_requests_do_not_end_the_server(editor):
    far = {"line": 99, "character": 99}
    editor.send_bytes(b"{not json")
    editor.notify(
        "textDocument/didChange", textDocument={"uri": editor.uri("a.vm"), "version": 1}, contentChanges=[]
    )
    with pytest.raises(Refused):
        editor.request("textDocument/nothing")
    with pytest.raises(Refused):
        editor.request("textDocument/hover", position="here")
    assert editor.request("textDocument/hover", textDocument={"uri": "untitled:1"}, position=far) is None
    editor.type(VM, "\ud83d \0 $page.")
    editor.request("textDocument/hover", textDocument={"uri": editor.uri(VM)}, position=far)
    assert editor.diagnostics(VM, "$page.title") == []


def test_nothing_is_written_into_the_site(editor, blog):
    before = tree(blog.root)
    editor.diagnostics("content/new.md", '#badge("a") [a](about.md#x)')
    editor.ask("rename", VM, '#bad‸ge("a")', newName="label")
    assert tree(blog.root) == before


def test_a_folders_python_is_not_run_and_its_tools_raise_no_alarm(editor, blog):
    blog.write({"plugins/mine.py": PLUGIN}).settings("plugins: [mine]")
    assert messages(editor.diagnostics(VM, "$shout.loud $shout.upper() $page.titel")) == [
        "$page.titel is never defined"
    ]
    assert editor.diagnostics("layouts/home.ftl", "${shout.loud} ${shout('a')}") == []
    assert editor.diagnostics("content/new.md", page("$shout.loud #badge($shout.loud)", vtl="true")) == []
    assert editor.diagnostics("content/new.md", "[a](gone.md)")
    assert not (blog.root / "plugins/mine.ran").exists()


@pytest.mark.slow
@pytest.mark.parametrize(("flags", "options"), [(["--trusted"], None), (["--stdio"], {"trusted": True})])
def test_a_user_who_opts_in_gets_the_plugins(blog, flags, options):
    blog.write({"plugins/mine.py": PLUGIN}).settings("plugins: [mine]")
    with Client(blog.root, *flags, options=options) as editor:
        assert messages(editor.diagnostics(VM, "$shout.loud $shuot")) == ["$shuot is never defined"]
    assert (blog.root / "plugins/mine.ran").exists()
    assert editor.process.returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize("is_trusted", [False, True])
def test_a_third_party_extension_is_loaded_only_on_trust(blog, monkeypatch, is_trusted):
    code = "from markdown.extensions import Extension\ndef makeExtension(): return Extension()\n"
    blog.write({"lib/theirs.py": LEAVES_A_MARK + code}).settings(
        "markdown: {extensions: [attr_list, theirs]}"
    )
    monkeypatch.setenv("PYTHONPATH", str(blog.root / "lib"), prepend=os.pathsep)
    with Client(blog.root, options={"trusted": is_trusted}) as editor:
        editor.diagnostics("content/new.md", "Text")
    assert (blog.root / "lib/theirs.ran").exists() == is_trusted


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the stand-in for git is a shell script")
@pytest.mark.parametrize("is_trusted", [False, True])
def test_git_is_run_only_on_trust(blog, monkeypatch, is_trusted):
    blog.write({"bin/git": '#!/bin/sh\ntouch "$0.ran"\nexit 1\n'}).settings("git: true")
    (blog.root / "bin/git").chmod(0o755)
    monkeypatch.setenv("PATH", str(blog.root / "bin"), prepend=os.pathsep)
    with Client(blog.root, options={"trusted": is_trusted}) as editor:
        assert editor.diagnostics(VM, "$!page.updated") == []
    assert (blog.root / "bin/git.ran").exists() == is_trusted


@pytest.mark.slow
def test_the_editors_unit_for_columns_is_used_and_it_is_asked_to_watch_files(blog):
    capabilities = {
        "general": {"positionEncodings": ["utf-8"]},
        "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}},
    }
    with Client(blog.root, capabilities=capabilities) as editor:
        assert editor.diagnostics(VM, "😀 $page.titel")[0]["range"]["start"]["character"] == 5
        assert [each["method"] for each in editor.requests] == ["client/registerCapability"]
