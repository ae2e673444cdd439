import pytest

from sitegen.serve.routing import FoundOutput, Redirect, ServedSite, route

OUTPUTS = ["index.html", "404.html", "de/404.html", "a/index.html", "日本 #1/index.html", "logo.png"]
OUTPUTS += [".well-known/me", "about.html"]


def site(base="/", former=()):
    """Each output stands for itself, and broken/ is one that has failed."""
    return ServedSite(
        dict(zip(OUTPUTS, OUTPUTS, strict=True)).get, {"broken/index.html"}.__contains__, base, former
    )


@pytest.mark.parametrize(
    ("base", "path", "file", "status"),
    [
        ("/", "/", "index.html", 200),
        ("/", "/a/", "a/index.html", 200),
        ("/", "/a/index.html", "a/index.html", 200),
        ("/", "/.well-known/me", ".well-known/me", 200),
        ("/", "/about", "about.html", 200),
        ("/", "/about/", "404.html", 404),
        ("/", "/a%2Findex.html", "404.html", 404),
        ("/", "/logo.png/", "404.html", 404),
        ("/", "/de/", "de/404.html", 404),
        ("/", "/de/no/where/", "de/404.html", 404),
        ("/", "/a/nowhere/", "404.html", 404),
        ("/docs/", "/docs/logo.png", "logo.png", 200),
        ("/docs/", "/docs/de/x", "de/404.html", 404),
        ("/b%C3%BCcher/", "/b%c3%bccher/", "index.html", 200),
    ],
)
def test_a_path_finds_its_file(base, path, file, status):
    assert route(site(base), path) == FoundOutput(file, status)


@pytest.mark.parametrize(
    ("base", "path", "expected"),
    [
        ("/", "/a", Redirect("/a/", 301)),
        ("/", "//a", Redirect("/a/", 301)),
        ("/", "/%E6%97%A5%E6%9C%AC%20%231", Redirect("/%E6%97%A5%E6%9C%AC%20%231/", 301)),
        ("/docs/", "/docs", Redirect("/docs/", 301)),
        ("/docs/", "/", Redirect("/docs/", 302)),
    ],
)
def test_a_folder_is_redirected_to_its_url(base, path, expected):
    assert route(site(base), path) == expected


@pytest.mark.parametrize("path", ["/logo.png", "/a/", "/docsa/"])
def test_a_link_that_lacks_the_sub_path_is_as_broken_as_it_will_be_when_published(path):
    assert route(site("/docs/"), path) is None


@pytest.mark.parametrize(("old", "new"), [("/", "/docs/"), ("/docs/", "/"), ("/docs/", "/manual/")])
def test_a_page_under_a_former_sub_path_is_followed(old, new):
    assert route(site(new, frozenset([old])), f"{old}a/") == Redirect(f"{new}a/", 302)


@pytest.mark.parametrize(
    "path",
    [
        "/../secret.txt",
        "/%2e%2e/secret.txt",
        "/a/..%2f..%2fsecret.txt",
        "/..%5csecret.txt",
        "/.sitegen-manifest",
        "/a%00",
        "/%ff",
        "/" + "long" * 200,
    ],
)
def test_nothing_but_the_site_is_found(path):
    assert route(site(), path) == FoundOutput("404.html", 404)


def test_a_page_that_has_failed_is_not_taken_for_a_missing_one():
    assert route(site(), "/broken/") is None
