"""Themes that extend themes."""

import sys

import pytest

from sitegen.authoring.checks import check_site
from sitegen.pipeline import Options

CHAIN = {
    "sitegen.yaml": "theme: child",
    "themes/child/theme.yaml": "extends: parent",
    "themes/parent/theme.yaml": "extends: bare",
    "content/a.md": "",
}


@pytest.fixture
def family(site):
    return site.write(CHAIN)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Puts a distribution on the path whose package would fail the test if it were imported."""

    def install(name, target, files):
        folder = tmp_path / "packages"
        files = {
            f"{name}_theme-1.0.dist-info/METADATA": f"Name: {name}-theme\nVersion: 1.0\n",
            f"{name}_theme-1.0.dist-info/entry_points.txt": f"[sitegen.themes]\n{name} = {target}\n",
            f"{target.partition('.')[0]}/__init__.py": "raise SystemExit('a theme ran Python')",
            **{f"{target.replace('.', '/')}/{path}": text for path, text in files.items()},
        }
        for path, text in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_text(text)
        monkeypatch.syspath_prepend(folder)
        return folder

    return install


def test_the_nearest_file_of_each_name_counts(family):
    family.build(
        {
            "themes/parent/layouts/page.vm": '#parse("a.vm") #parse("b.vm") #include("c.txt")',
            **{
                f"themes/parent/{name}": "parent"
                for name in ("layouts/a.vm", "layouts/b.vm", "layouts/c.txt")
            },
            **{f"themes/parent/static/{name}": "parent" for name in ("x.txt", "y.txt")},
            **{f"themes/child/{name}": "child" for name in ("layouts/a.vm", "layouts/b.vm", "static/x.txt")},
            "layouts/a.vm": "site",
        }
    )
    assert [family.read(path) for path in ("a", "x.txt", "y.txt")] == ["site child parent", "child", "parent"]


def test_params_are_merged_down_the_chain_maps_by_key_and_lists_whole(family):
    files = {
        "themes/bare/theme.yaml": "params: {a: top, b: top, deep: {x: top, y: top, z: top}, list: [1, 2]}",
        "themes/child/theme.yaml": "extends: parent\nparams: {b: child, deep: {y: child}, list: [3]}",
        "sitegen.yaml": "theme: child\nparams: {deep: {z: site}}",
    }
    assert family.show("$site.params", files) == "{a=top, b=child, deep={x=top, y=child, z=site}, list=[3]}"


@pytest.mark.parametrize(
    ("suffix", "call"), [("vm", "#super()"), ("ftl", "<@super/>"), ("jetx", "${super()}")]
)
def test_a_layout_renders_the_one_that_it_overrides(family, suffix, call):
    layouts = {"": f"site({call})", "themes/child/": f"child({call})", "themes/bare/": "bare"}
    family.build({f"{layer}layouts/page.{suffix}": text for layer, text in layouts.items()})
    assert family.read("a") == "site(child(bare))"


def test_a_macro_calls_the_one_that_it_overrides_in_any_language_and_file(family):
    files = {
        "themes/bare/macros/z.vm": "#macro(box $n)bare$n:#nested()#end#macro(outer)#@box(1)body#end#end",
        "themes/parent/macros/y.ftl": "<#macro box n>parent(<@super n=n + 1><#nested></@super>)</#macro>",
        "themes/child/macros/x.jetx": "#macro box(int n)child(#tag super(n + 1)${bodyContent}#end)#end",
        "macros/a.vm": "#macro(box $n)site(#@super($n)#nested()#end)#end",
    }
    assert family.show("#outer()", files) == "site(child(parent(bare3:body)))"
    assert check_site(family.root, Options()).diagnostics == ()


@pytest.mark.parametrize(
    ("edit", "shown"),
    [
        ({"themes/bare/layouts/page.vm": "new"}, "1 new"),
        ({"themes/parent/layouts/page.vm": "between"}, "1 between"),
        ({"themes/bare/macros/m.vm": "#macro(m)2#end"}, "2 old"),
        ({"themes/parent/macros/m.vm": "#macro(m)3#end"}, "3 old"),
        ({"themes/parent/theme.yaml": "extends: bare\nparams: {p: x}"}, "x1 old"),
    ],
)
def test_a_change_further_up_the_chain_is_rebuilt(family, edit, shown):
    files = {
        "themes/bare/layouts/page.vm": "old",
        "themes/bare/macros/m.vm": "#macro(m)1#end",
        "macros/m.vm": "#macro(m)#super()#end",
    }
    assert family.show("$!site.params.p#m() #super()", files) == "1 old"
    family.build(edit)
    assert family.read("a") == shown


def test_a_theme_may_extend_the_bundled_theme_of_its_own_name(site):
    files = {
        "sitegen.yaml": "theme: default",
        "themes/default/theme.yaml": "extends: default",
        "themes/default/layouts/partials/footer.vm": "<aside>mine</aside>#super()",
    }
    site.build(files)
    assert "<aside>mine</aside>" in site.read("")
    assert "</footer>" in site.read("")


@pytest.mark.parametrize("target", ["ink_theme", "ink_package.themes.ink"])
def test_an_installed_theme_is_used_without_running_its_python(family, install, target):
    files = {
        "theme.yaml": "extends: bare\nparams: {p: ink}",
        "layouts/page.vm": "$site.params.p",
        "static/i": "",
    }
    install("ink", target, files)
    family.build({"themes/parent/theme.yaml": "extends: ink"})
    assert (family.read("a"), family.read("i")) == ("ink", "")
    assert target.partition(".")[0] not in sys.modules
    assert family.error({"sitegen.yaml": "theme: inky"}).hint == "did you mean 'ink'?"


def test_a_theme_in_the_site_comes_before_an_installed_one(family, install):
    install("child", "child_theme", {"layouts/page.vm": "installed"})
    family.build()
    assert family.read("a") == "a|"


@pytest.mark.parametrize(
    ("files", "place", "message"),
    [
        (
            {"themes/bare/theme.yaml": "\nextends: child"},
            "themes/bare/theme.yaml:2:1",
            "child -> parent -> bare -> child",
        ),
        (
            {"themes/child/theme.yaml": "extends: child"},
            "themes/child/theme.yaml:1:1",
            "a circle: child -> child",
        ),
        (
            {"themes/parent/theme.yaml": "extends: gone"},
            "themes/parent/theme.yaml:1:1",
            "there is no theme 'gone'",
        ),
        ({"sitegen.yaml": "title: A\ntheme: gone"}, "sitegen.yaml:2:1", "there is no theme 'gone'"),
        (
            {"themes/child/theme.yaml": "extends: ../x"},
            "themes/child/theme.yaml:1:1",
            "is not a theme's name",
        ),
    ],
)
def test_a_chain_that_cannot_be_followed_is_an_error_at_its_line(family, files, place, message):
    error = family.error(files)
    assert error.place == place
    assert message in error.message


def test_a_theme_s_folder_is_checked_with_the_parent_beside_it(family):
    family.write(
        {
            "themes/parent/theme.yaml": "extends: bare\nparams: {ink: blue}",
            "themes/child/layouts/page.vm": "#super() $site.params.ink $site.params.inks",
        }
    )
    (diagnostic,) = check_site(family.root / "themes/child", Options()).diagnostics
    assert (diagnostic.place, diagnostic.hint) == ("layouts/page.vm:1:27", "did you mean $site.params.ink?")
