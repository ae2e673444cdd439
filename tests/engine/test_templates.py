"""The Engine: its loaders, its properties, what it keeps, and its threads."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine import DictLoader, Engine, FileLoader, TemplateError
from engine.host import Hosting, Observer, render_isolated
from engine.properties import TABLE, resolve
from tests.engine.rendering import render


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_a_file_is_read_by_its_byte_order_mark(tmp_path, encoding):
    (tmp_path / "a.vm").write_bytes("#if(true)\r\né $a\r\n#end\r\n".encode(encoding))
    assert Engine(FileLoader(tmp_path)).get_template("a.vm").render({"a": 1}) == "é 1\r\n"


def test_a_file_in_another_encoding_needs_the_property(tmp_path):
    (tmp_path / "a.vm").write_bytes("a\ncafé".encode("cp1252"))
    with pytest.raises(TemplateError, match=r"a\.vm:2:4: this file is not in UTF-8"):
        Engine(FileLoader(tmp_path)).get_template("a.vm")
    engine = Engine(FileLoader(tmp_path), properties={"input.encoding": "Cp1252"})
    assert engine.get_template("a.vm").render() == "a\ncafé"


@pytest.mark.parametrize("name", ["", "folder", "a\0b", "x" * 5000])
def test_a_name_that_is_no_file_is_not_found(tmp_path, name):
    (tmp_path / "folder").mkdir()
    with pytest.raises(TemplateError, match="there is no template"):
        Engine(FileLoader(tmp_path)).get_template(name)


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_a_properties_file_sets_up_the_engine(tmp_path, encoding):
    (tmp_path / "a.vm").write_text("#macro(a)A#end")
    (tmp_path / "b.vm").write_text("#macro(b)B#end")
    lines = [
        "# Réglages",
        "! another comment",
        f"file.resource.loader.path = {tmp_path}",
        "velocimacro.library : a.vm",
        "velocimacro.library = \\",
        "    b.vm",
        "directive.foreach.maxloops 2",
    ]
    (tmp_path / "velocity.properties").write_bytes("\r\n".join(lines).encode(encoding))
    engine = Engine(properties=tmp_path / "velocity.properties")
    assert engine.from_string("#foreach($i in [1..5])#a()#b()#end").render() == "ABAB"


def test_a_mistake_in_a_properties_file_has_its_line(tmp_path):
    (tmp_path / "velocity.properties").write_text("\nvelocimacro.libary = a.vm\n")
    with pytest.warns(UserWarning, match=r"unknown .* did you mean velocimacro\.library\?") as caught:
        Engine(properties=tmp_path / "velocity.properties")
    assert [each.lineno for each in caught] == [2]


@pytest.mark.parametrize(
    ("properties", "words"),
    [
        ({"runtime.custom_directives": "a.B"}, "not supported"),
        ({"introspector.conversion_handler.class": "none"}, "not supported"),
        ({"resource.loader.file.class": "a.B"}, "not supported"),
        ({"context.self_reference_key": "self"}, "not supported"),
        ({"parser.space_gobbling": "all"}, "must be none or bc or lines or structured"),
        ({"runtime.references.strict": "maybe"}, "must be true or false"),
        ({"runtime.max_steps": 0}, "must be 1 or more"),
        ({"input.encoding": "klingon"}, "must name a text encoding"),
    ],
)
def test_a_wrong_property_is_reported(properties, words):
    with pytest.raises(TemplateError, match=words):
        Engine(properties=properties)


@pytest.mark.parametrize(
    "properties",
    [
        {"parser.pool.size": 20, "output.encoding": "UTF-8", "runtime.log": "a.log", "userdirective": ""},
        {"file.resource.loader.modificationCheckInterval": 2, "string.resource.loader.class": "a.B"},
        {"introspector.uberspect.class": "org.apache.velocity.util.introspection.SecureUberspector"},
        {"runtime.immutable_ranges": False},
    ],
)
def test_a_property_that_changes_nothing_here_is_accepted(properties):
    assert render("#set($r = [1..2])$r.add(3) $r", properties=properties) == "true [1, 2, 3]"


def test_each_older_name_sets_the_same_property():
    for entry in TABLE:
        name, *older = entry.names.split()
        value = {bool: not entry.default, int: 7, tuple: ("a.vm",)}.get(type(entry.default), entry.default)
        assert [resolve({each: value}, legacy=False)[name] for each in older] == [value] * len(older)


def test_velocity_1s_loop_counter_can_be_renamed():
    properties = {"directive.foreach.counter.name": "n", "directive.foreach.counter.initial.value": 0}
    assert render("#foreach($i in [5, 6])$n#end", properties=properties, compat="1.7") == "01"


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ({}, "old old"),
        ({"velocimacro.library.autoreload": True}, "new old"),
        ({"velocimacro.library.autoreload": True, "file.resource.loader.cache": False}, "new new"),
    ],
)
def test_changed_files_are_read_again_only_when_asked(properties, expected):
    files = {"VM_global_library.vm": "#macro(m)old#end", "part.vm": "old"}
    template = Engine(DictLoader(files), properties=properties).from_string("#m() #parse('part.vm')")
    template.render()
    files.update({name: text.replace("old", "new") for name, text in files.items()})
    assert template.render() == expected


def test_an_inline_macro_lasts_for_one_render():
    engine = Engine(DictLoader({"part.vm": "#m(1)"}))
    texts = ("#macro(m $a)A$a#end", "#macro(m $a $b=2)B$a$b#end", "")
    assert [engine.from_string(f"{text}#parse('part.vm')").render() for text in texts] == [
        "A1",
        "B12",
        "#m(1)",
    ]


def test_an_isolated_render_puts_back_what_it_changed():
    context = {"list": [1], "map": {"a": 1}}
    template = Engine().from_string("$list.add(2)#set($map.b = 2)$map.keySet().remove('a') $list $map")
    assert render_isolated(template, context, Hosting(Observer())) == "truetrue [1, 2] {b=2}"
    assert context == {"list": [1], "map": {"a": 1}}


def test_one_engine_renders_from_many_threads():
    files = {
        "VM_global_library.vm": "#macro(box $a $b='.')[$a$bodyContent$b]#end",
        "page.vm": "#macro(m)$n#end#define($d)#m()#end"
        "#foreach($i in [1..20])#parse('part.ftl')#@box($d)$i#end#end",
        "part.ftl": "<@box a=n b='!'>${i}</@box>",
    }
    engine = Engine(DictLoader(files), autoescape=True)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(8) as pool:
            outputs = list(pool.map(lambda n: engine.get_template("page.vm").render({"n": n}), range(64)))
    finally:
        sys.setswitchinterval(interval)
    assert outputs == ["".join(f"[{n}{i}!][{n}{i}.]" for i in range(1, 21)) for n in range(64)]
