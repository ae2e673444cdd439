"""A template reaches its data and the template folders, and nothing else."""

import pytest

from engine import Engine, FileLoader, TemplateError
from tests.engine.ftl.rendering import failure, render


class Account:
    name = "Ada"
    _secret = "hidden"

    def greet(self, other):
        return f"Hello {other}"


def test_public_attributes_and_methods_of_an_object_are_reached():
    assert (
        render("${a.name} ${a.greet(1)} ${twice(4)}", a=Account(), twice=lambda n: 2 * n) == "Ada Hello 1 8"
    )


@pytest.mark.parametrize(
    "path",
    [
        "a._secret",
        'a["__class__"]',
        "a.getClass()",
        "a.greet.__globals__",
        "f.__globals__",
        "m.unit",
        "m.function",
        '.vars["@namespace"]',
        ".locals.@macro",
        '"a.__dict__"?eval',
    ],
)
def test_private_members_and_the_engines_own_are_missing(path):
    text = f"<#macro m>${{({path})???c}}</#macro><@m/>"
    assert render(text, a=Account(), f=lambda: 1) == "false"


@pytest.mark.parametrize(
    "text",
    [
        """${'"freemarker.template.utility.Execute"?new()'?eval}""",
        '<@r"${a?api}"?interpret/>',
    ],
)
def test_a_string_that_is_run_has_no_more_built_ins_than_a_template(text):
    assert "is not supported" in failure(text).message


def test_what_needs_java_fails_only_when_it_is_reached():
    assert render('<#if a?has_api>${a?api.size()}${"a.B"?new()}<#else>plain</#if>', a={}) == "plain"


@pytest.mark.parametrize("text", ["${list.add(2)}", "${map.clear()}", "<#assign a = 2 in map>"])
def test_data_cannot_be_changed(text):
    data = {"list": [1], "map": {"a": 1}}
    failure(text, **data)
    assert data == {"list": [1], "map": {"a": 1}}


@pytest.mark.parametrize(
    "text",
    [
        '<#include "../secret.ftl">',
        '<#include "a/../../secret.ftl" parse=false>',
        r'<#include "..\\secret.ftl">',
        '<#include "*/../secret.ftl">',
        '<#include "link.ftl">',
        "<#include outside>",
        '<#import "/../secret.ftl" as s>',
        '<@.get_optional_template("../secret.ftl").include/>',
        """<@'<#include "../secret.ftl">'?interpret/>""",
    ],
)
def test_no_path_leads_out_of_the_template_folder(tmp_path, text):
    secret, folder = tmp_path / "secret.ftl", tmp_path / "templates"
    secret.write_text("secret")
    folder.mkdir()
    (folder / "link.ftl").symlink_to(secret)
    with pytest.raises(TemplateError, match=r"outside the template folders|there is no template"):
        Engine(FileLoader(folder)).from_string(text, "main.ftl").render({"outside": str(secret)})


@pytest.mark.parametrize("zone", ["localtime", "../../etc/passwd", "/etc/localtime"])
def test_a_time_zone_is_never_a_file_of_the_machine(zone):
    assert "there is no time zone" in failure("<#setting time_zone=zone>", zone=zone).message


def test_a_python_codec_is_not_a_character_set():
    assert "there is no character set" in failure('${"é"?url("punycode")}').message
