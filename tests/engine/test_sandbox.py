"""The sandbox, from each of the three languages."""

import os
import string
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from engine import Engine, FileLoader, TemplateError
from tests.engine.rendering import render

SECRET = "hunter2"
# Each prints an expression several times over, so that the quick paths in loops are tried too.
PRINTING = {
    "main.vm": "#foreach($i in [1..3])$!{EXPRESSION}#end$!{EXPRESSION}",
    "main.ftl": "<#list 1..3 as i>${(EXPRESSION)!}</#list>",
    "main.jetx": "#for(i : [1, 2, 3])${EXPRESSION}#end",
}


class Account:
    secret_of_the_class = SECRET

    def __init__(self):
        self.name = "Ada"
        self._secret = SECRET
        self.module = os
        self.kind = Account
        self.frame = sys._getframe()
        self.formatter = "{0._secret}".format

    def _reveal(self):
        return SECRET

    def get_module(self):
        return os

    def greet(self):
        return "hello"


def numbers():
    yield SECRET


def output(name, expression, **options):
    context = {
        "a": Account(),
        "generator": numbers(),
        "function": numbers,
        "module": SimpleNamespace(os=os),
        "os": os,
        "kind": Account,
        "pattern": "{0._secret}",
        "formatter": string.Formatter(),
        "path": Path(__file__),
    }
    try:
        return render(PRINTING[name].replace("EXPRESSION", expression), context, name=name, **options)
    except TemplateError:
        return ""


@pytest.mark.parametrize("name", PRINTING)
def test_public_members_are_reached(name):
    assert output(name, "a.name").startswith("AdaAdaAda")
    assert output(name, "a.greet()").startswith("hellohello")


@pytest.mark.parametrize(
    "expression",
    [
        "a._secret",
        "a['_secret']",
        "a._reveal()",
        "a.get_secret()",
        "a.__dict__",
        "a.__class__",
        "a.class",
        "a.getClass()",
        "a.greet.__globals__",
        "a.module",
        "a.module.sep",
        "a.get_module()",
        "a.kind",
        "a.kind.secret_of_the_class",
        "a.frame",
        "a.frame.f_globals",
        "a.formatter(a)",
        "generator.gi_frame",
        "generator.gi_code",
        "generator.send(a.nothing)",
        "function.__globals__",
        "module.os.environ",
        "os.environ",
        "os.getcwd()",
        "kind.secret_of_the_class",
        "kind.mro()",
        "pattern.format_map(a)",
        "formatter.format(pattern, a)",
        "formatter.get_field('0._secret', [a], {})",
        "path.read_text()",
        "path.parent.iterdir()",
        "path.cwd()",
    ],
)
def test_machinery_and_private_names_are_out_of_reach(expression):
    assert {name: text for name in PRINTING if (text := output(name, expression))} == {}


@pytest.mark.parametrize("name", PRINTING)
def test_format_on_a_string_is_never_pythons(name):
    assert SECRET not in output(name, "pattern.format(a)")


@pytest.mark.parametrize("path", ["d.block", "d.render", "d.block.render", "foreach.items", "foreach.place"])
def test_the_engines_own_objects_are_closed(path):
    assert render(f"#define($d)x#end#foreach($i in [1, 2])$!{path}#end") == ""


def test_a_private_attribute_cannot_be_set():
    account = Account()
    render("#set($a._secret = 1)#set($a['_secret'] = 1)#set($a.__class__ = 1)", {"a": account})
    assert account._secret == SECRET


@pytest.mark.parametrize(
    ("name", "template"),
    [
        ("main.vm", "#include('PATH')"),
        ("main.vm", "#parse('PATH')"),
        ("main.ftl", "<#include 'PATH' parse=false>"),
        ("main.ftl", "<#import 'PATH' as a>"),
        ("main.jetx", "#include('PATH')"),
        ("main.jetx", "${read('PATH')}"),
    ],
)
def test_no_file_outside_the_roots_is_read(tmp_path, name, template):
    root, secret = tmp_path / "templates", tmp_path / "templates-private" / "secret.txt"
    root.mkdir()
    secret.parent.mkdir()
    secret.write_text(SECRET)
    (root / "inside.txt").write_text("")
    (root / "link.txt").symlink_to(secret)
    (root / "folder").symlink_to(secret.parent)
    engine = Engine(FileLoader(root))
    assert engine.from_string(template.replace("PATH", "inside.txt"), name).render() == ""
    for path in ("../templates-private/secret.txt", str(secret), "link.txt", "folder/secret.txt"):
        with pytest.raises(TemplateError):
            engine.from_string(template.replace("PATH", path), name).render()


def test_the_engines_own_objects_show_no_attributes():
    context = {"engine": Engine(), "loader": FileLoader("."), "other": SimpleNamespace(names=lambda: "shown")}
    assert render("$!engine.from_string('a')$!loader.names()$other.names()", context) == "shown"
