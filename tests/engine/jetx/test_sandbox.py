import pytest

from engine import Engine, FileLoader, TemplateError
from engine.errors import LimitError
from tests.engine.jetx.rendering import error_of, render

LOW = {"runtime.max_steps": 20_000, "runtime.max_string_size": 10_000, "parser.max_parts": 3000}
FOREVER = "#for(i : loop(1, 1000000))%s#end"


@pytest.mark.parametrize(
    ("expression", "name"),
    [
        ("new java.io.File('a')", "java.io.File"),
        ("new Thread[1]", "Thread"),
        ("@System.exit(0)", "System"),
        ("@(java.lang.Runtime).getRuntime()", "java.lang.Runtime"),
        ("@(java.io.Math).PI", "java.io.Math"),
        ("(Class) x", "Class"),
        ("x instanceof Process", "Process"),
    ],
)
def test_a_class_outside_the_table_is_an_error_that_names_it_even_where_it_never_runs(expression, name):
    assert error_of(f"#if(false)${{{expression}}}#end").message == f"the class {name} is not available"


class Account:
    _secret = "hidden"
    kind = type

    def rows(self):
        yield 1


@pytest.mark.parametrize(
    "expression",
    [
        "account._secret",
        "account.__class__",
        "account.getClass()",
        "account.kind",
        "account.rows().gi_frame",
        "'a'.class",
        "'{0._secret}'.format_map(account)",
        "new StringBuilder()._render.catalog",
        "new SimpleDateFormat('y').render.catalog",
        "context._render.catalog",
        "context['@body'].frame",
        "context.put('@body', 1)",
        "[1].iterator().source",
        "now().strftime('%Y')",
    ],
)
def test_no_template_reaches_the_machinery(expression):
    assert error_of(f"${{{expression}}}", {"account": Account()}).line == 1


def test_json_leaves_out_what_is_private():
    assert "hidden" not in render("${account.asJSON()}", {"account": Account()})


@pytest.mark.parametrize("name", ["../secret.txt", "/../secret.txt", "link.txt"])
@pytest.mark.parametrize(
    "template", ["${read(f)}", "${read(f, 'UTF-8')}", "${include(f)}", "#include(f)", "#tag layout(f)#end"]
)
def test_no_file_outside_the_loader_s_roots_is_read(tmp_path, template, name):
    (tmp_path / "secret.txt").write_text("secret")
    (tmp_path / "root").mkdir()
    (tmp_path / "root/link.txt").symlink_to(tmp_path / "secret.txt")
    with pytest.raises(TemplateError, match="outside the template folders"):
        Engine(FileLoader(tmp_path / "root")).from_string(template, "main.jetx").render({"f": name})


@pytest.mark.parametrize(
    ("template", "limit"),
    [
        ("#macro m()${m()}#end${m()}", "runtime.max_call_depth"),
        ("#include('main.jetx')", "runtime.max_call_depth"),
        ("${include('main.jetx')}", "runtime.max_call_depth"),
        ("#tag layout('main.jetx')#end", "runtime.max_call_depth"),
        ("#macro m(int d)#if(d < 60)${m(d + 1)}${m(d + 1)}#end#end${m(0)}", "runtime.max_steps"),
        ("#for(i : iterator(1, 2147483647))#end", "runtime.max_range_size"),
        (FOREVER % "", "runtime.max_steps"),
        ("#set(s = 'a')" + FOREVER % "#set(s = s + s)", "runtime.max_string_size"),
        ("#set(b = new StringBuilder('a'))" + FOREVER % "#set(b = b.append(b))", "runtime.max_string_size"),
        ("${new int[2000000000]}", "runtime.max_collection_size"),
        ("${new int[100][100000]}", "runtime.max_collection_size"),
        ("${" + "(" * 500 + "1" + ")" * 500 + "}", "parser.max_nesting"),
        ("${" + "- " * 500 + "1}", "parser.max_nesting"),
        ("${'a'" + ".trim()" * 500 + "}", "parser.max_nesting"),
        ("${" + "0 ? 1 : " * 500 + "1}", "parser.max_nesting"),
        ("${a}" * 2000, "parser.max_parts"),
        ("${[" + "1, " * 2000 + "1]}", "parser.max_parts"),
        ("#if(1)" * 500 + "#end" * 500, "parser.max_nesting"),
    ],
    ids=lambda value: value[:40],
)
def test_a_runaway_template_stops_at_the_limit_that_it_names(template, limit):
    error = error_of(template, properties=LOW)
    assert isinstance(error, LimitError)
    assert limit in error.message


@pytest.mark.parametrize("use", ["l", "l.asJSON()", "l.hashCode()", "l == k"])
def test_a_deeply_nested_list_is_an_error_where_it_is_walked(use):
    template = f"#for(i : loop(1, 2000))#set(l = [l], k = [k])#end${{{use}}}"
    assert "nested deeper than the limit" in error_of(template).message


@pytest.mark.parametrize("opening", ["#if(1)", "#for(i : [1])", "#tag default_block('b')"])
def test_blocks_nest_almost_to_the_limit(opening):
    assert render(opening * 95 + "x" + "#end" * 95) == "x"


def test_asking_a_string_builder_for_its_length_does_not_copy_it():
    template = "#set(b = new StringBuilder())#for(i : loop(1, 300))#set(n = b.append(s).length())#end${n}"
    assert render(template, {"s": "é" * 100}, properties={"runtime.max_steps": 20_000}) == "30000"


def test_a_long_run_of_operators_or_branches_is_not_nesting():
    assert render("${1" + " + 1" * 500 + "}#if(0)" + "#elseif(0)" * 500 + "#else()!#end") == "501!"
