"""What a program that uses the engine as a library gives to it."""

import pickle
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace

import pytest

from engine import DictLoader, Engine, FileLoader, Loader, Source, TemplateError, TemplateNotFound


class SafeText(str):
    """Like MarkupSafe's Markup, it escapes what is put into it."""

    def __html__(self):
        return self

    def replace(self, old, new):
        return SafeText(str.replace(self, old, new.replace("&", "&amp;")))


class Widget:
    def __html__(self):
        return "<b>a &amp; b</b>"

    def __str__(self):
        return "a & b"


@pytest.mark.parametrize("value", [SafeText("<b>a &amp; b</b>"), Widget()])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.vm", "$v"),
        ("t.vm", '#set($s = "$!none$v")$s'),
        ("t.vm", "#define($s)$v#end#set($t = $s.toString())$t"),
        ("t.ftl", "${v}"),
        ("t.ftl", '${"${v}" + ""}'),
        ("t.ftlh", "${v}"),
        ("t.ftlx", "${v}"),
        ("t.jetx", "${v}"),
    ],
)
def test_an_object_with_its_own_html_is_markup(name, text, value):
    assert Engine(autoescape=True).from_string(text, name).render({"v": value}) == "<b>a &amp; b</b>"


def test_such_an_object_prints_as_its_text_where_nothing_is_escaped():
    assert Engine().from_string("$v").render({"v": Widget()}) == "a & b"


def test_a_loader_of_ones_own_gives_templates_and_a_missing_one_has_its_own_error():
    class OneTemplate(Loader):
        def load(self, name, level=0):
            return Source("#parse('b.vm')", "db:a") if name == "a.vm" else None

    with pytest.raises(TemplateNotFound, match=r"db:a:1:1: there is no template 'b\.vm'") as caught:
        Engine(OneTemplate()).get_template("a.vm").render()
    assert caught.value.name == "b.vm"
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"loader": "templates"}, "write FileLoader"),
        ({"loader": {"a.vm": ""}}, "write DictLoader"),
        ({"loader": DictLoader}, "not its class"),
        ({"properties": ["a"]}, "a mapping or a path"),
        ({"autoescape": "false"}, "True or False"),
        ({"macros": [len]}, "must map names to functions"),
        ({"macros": {"cms.link": len}}, "no template can call"),
        ({"macros": {"a": dict}}, "parameters are not known"),
        ({"loader": SimpleNamespace(load=lambda name: None)}, r"load\(name, level=0\)"),
        ({"functions": {"a": 1}}, "must map names to functions"),
        ({"properties": {"freemarker.output_format": "PDF"}}, "must be one of HTML"),
        ({"properties": {"freemarker.time_zone": "Mars"}}, "freemarker.time_zone is wrong"),
        ({"properties": {"freemarker.incompatible_improvements": "3"}}, "a version such as"),
    ],
)
def test_a_wrong_argument_is_refused_at_once(arguments, words):
    with pytest.raises(TemplateError, match=words):
        Engine(**arguments)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: FileLoader(["a", "b"]), "paths of folders, not list"),
        (lambda: DictLoader("a"), "a mapping, not str"),
        (lambda: Engine(DictLoader({"a": b""})).get_template("a"), "no Source with a text for 'a'"),
        (lambda: Engine().get_template(Path("a")), "name must be a str"),
        (lambda: Engine().from_string(b"a"), "text must be a str, not bytes"),
        (lambda: Engine().from_string("a").render([1]), "must map names to values, and not be a list"),
        (lambda: Engine().from_string("a").render("Ada"), "must map names to values, and not be a str"),
    ],
)
def test_a_wrong_argument_to_a_loader_or_for_a_template_is_named(call, words):
    with pytest.raises(TemplateError, match=words):
        call()


def test_a_context_may_be_pairs_of_a_name_and_a_value():
    assert Engine().from_string("$a").render([("a", 1)]) == "1"


def test_an_object_with_its_own_html_is_markup_to_freemarker():
    value = type("Html", (), {"__html__": lambda self: "<b>"})()
    assert Engine().from_string("${a?is_markup_output?c}", "t.ftlh").render({"a": value}) == "true"


def test_a_properties_file_for_the_jvm_loads_with_a_warning_for_each_line_without_effect(tmp_path):
    file = tmp_path / "velocity.properties"
    lines = ["resource.loader = class, file", "userdirective = a.B", "file.resource.loader.path = ."]
    file.write_text("\n".join([*lines, "runtime.log = a.log", "directive.foreach.maxloops = 1"]))
    with pytest.warns(UserWarning, match="has no effect") as caught:
        engine = Engine(DictLoader({}), properties=file)
    assert [each.lineno for each in caught] == [1, 2, 3]
    assert engine.from_string("#foreach($i in [1, 2])$i#end").render() == "1"


@pytest.mark.parametrize(
    ("setting", "value", "text", "expected"),
    [
        ("output_format", "HTMLOutputFormat", "${'<'}${'<'?no_esc}", "&lt;<"),
        ("output_format", "HTML", "<#ftl output_format='plainText'>${'<'}", "<"),
        ("locale", "de_DE", "${1234.5}", "1.234,5"),
        ("number_format", "computer", "${2024}<#setting number_format='0.0'> ${1}", "2024 1.0"),
        ("boolean_format", "yes,no", "${true}", "yes"),
        ("date_format", "dd.MM.yy", "${day?date}", "17.05.24"),
        ("time_zone", "GMT+02:00", "${day?string('HH')}", "02"),
        (
            "incompatible_improvements",
            "2.3.0",
            """${"'<"?html} ${.incompatible_improvements}""",
            "'&lt; 2.3.0",
        ),
    ],
)
def test_a_freemarker_setting_holds_for_every_render(setting, value, text, expected):
    template = Engine(properties={f"freemarker.{setting}": value}).from_string(text, "t.ftl")
    assert [template.render({"day": datetime(2024, 5, 17, tzinfo=UTC)}) for _ in range(2)] == [expected] * 2
