"""What a Python program could rely on in the first release."""

import pytest

import sitegen
from engine import DictLoader, Engine, FileLoader, Markup, Template, TemplateError


def test_a_report_tells_what_a_build_did(small_site):
    out = small_site.parent / "out"
    first = sitegen.build(
        str(small_site),
        output=out,
        base_url="/sub/",
        drafts=True,
        future=True,
        strict=True,
        clean=True,
        jobs=1,
    )
    assert first.ok
    assert {"a/index.html", "draft/index.html", "future/index.html"} <= set(first.written)
    assert (out / "a/index.html").read_text() == "A at /sub/a/\n"

    second = sitegen.build(small_site, output=out, base_url="/sub/")
    assert isinstance(second, sitegen.Report)
    assert "a/index.html" in second.kept
    assert sorted(second.removed) == ["draft/index.html", "future/index.html"]
    assert (second.drafts, second.future, list(second.diagnostics)) == (1, 1, [])
    assert second.seconds > 0


def test_a_mistake_is_a_diagnostic_in_the_report(small_site):
    (small_site / "content/a.md").write_text("---\ntitle: Rust: a review\n---\n")
    report = sitegen.build()
    assert not (report.ok or report.written or report.kept or report.removed)
    [error] = report.diagnostics
    assert isinstance(error, sitegen.Diagnostic)
    assert (error.severity, error.path, error.line, error.column) == ("error", "content/a.md", 2, 12)
    assert (error.source_line, list(error.notes)) == ("title: Rust: a review", [])
    assert str(error).startswith(f"content/a.md:2:12: error: {error.message}")
    assert '"Rust: a review"' in error.hint


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.vm", "#foreach($n in $numbers)$n#end"),
        ("a.ftl", "<#list numbers as n>${n}</#list>"),
        ("a.ftlh", "<#list numbers as n>${n}</#list>"),
        ("a.ftlx", "<#list numbers as n>${n}</#list>"),
        ("a.jetx", "#for(n : numbers)${n}#end"),
    ],
)
def test_the_suffix_picks_the_language(name, text):
    engine = Engine(DictLoader({name: text}))
    for template in engine.get_template(name), engine.from_string(text, name):
        assert isinstance(template, Template)
        assert template.render({"numbers": [1, 2]}) == "12"


def test_autoescape_escapes_all_but_markup():
    template = Engine(autoescape=True).from_string("$text $html")
    assert template.render({"text": "<b>", "html": Markup("<b>")}) == "&lt;b&gt; <b>"


def test_a_file_loader_reads_the_first_folder_that_has_the_name(tmp_path):
    for name, text in {"near/a.vm": 'near #parse("b.vm")', "far/a.vm": "unused", "far/b.vm": "far"}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    engine = Engine(FileLoader(tmp_path / "near", str(tmp_path / "far")))
    assert engine.get_template("a.vm").render() == "near far"


def test_properties_are_a_mapping_or_a_file(tmp_path):
    file = tmp_path / "velocity.properties"
    file.write_text("directive.foreach.max_loops = 2\n")
    for properties in {"directive.foreach.max_loops": 2}, file, str(file):
        engine = Engine(properties=properties, compat="1.7")
        assert engine.from_string("#foreach($n in [5..9])$velocityCount#end").render() == "12"


def test_jetbrick_calls_python():
    engine = Engine(
        methods={"initial": lambda text: text[:1]},
        functions={"greet": lambda name: f"Hello {name}"},
        tags={"times": lambda body, count: body() * count},
    )
    template = engine.from_string('#tag times(2)${greet("Ada".initial())}! #end', "a.jetx")
    assert template.render() == "Hello A! Hello A! "


def test_a_template_error_has_its_place_and_its_cause():
    class Boat:
        def sail(self):
            raise OSError("no wind")

    engine = Engine(DictLoader({"page.vm": '#parse("part.vm")', "part.vm": "\nGo $boat.sail()"}))
    with pytest.raises(TemplateError) as caught:
        engine.get_template("page.vm").render({"boat": Boat()})
    error = caught.value
    assert (error.template, error.line, error.source_line) == ("part.vm", 2, "Go $boat.sail()")
    assert str(error).startswith(f"part.vm:2:{error.column}: {error.message}")
    assert "page.vm:1:1" in error.chain[0]
    assert not error.hint
    assert isinstance(error.__cause__, OSError)
