"""Coverage-guided fuzzing of the readers: any bytes give a result or a positioned error.

pip install atheris
python tests/fuzz/fuzz_content.py pages|settings|data -max_total_time=600 [CORPUS_FOLDER]
"""

import random
import sys

import atheris

with atheris.instrument_imports(include=["sitegen.content", "tomllib"], enable_loader_override=False):
    from sitegen.config.settings import Settings, load_settings, load_theme_settings
    from sitegen.content.data import DATA_SUFFIXES, load_data
    from sitegen.content.formats import full_yaml, lenient_json, simple_yaml, tables, toml  # noqa: F401
    from sitegen.content.formats.parsing import ParseInput
    from sitegen.content.pages import load_page, split_body
    from sitegen.content.slugs import slugify
    from sitegen.content.values import dump_values, load_values
    from sitegen.diagnostics import SiteError

SETTINGS = Settings(timezone="America/New_York", language="de")
# Regular expressions hide their branches from the fuzzer, so it is given starting points and words.
PAGES = [
    "---\ntitle: A\ndate: 2024-03-05 10:30:00 +0100\ntags: [a, 'b']\naliases:\n  - /x\nweight: 1.5\n---\n# B",
    "---\nupdated: Tue, 5 March 2024 3:30 PM EST\nbase: &b {x: 1.10}\ncascade:\n  <<: *b\n  draft: no\n...\n",
    '+++\ntitle = "A"\ndate = 2024-1-5\nt = 10:30:00\n'
    '[taxonomies]\ntags = ["a"]\n[[x.y]]\nz = """\nq"""\n+++\n',
    '{\n"title": "A", // note\n"published": false, "lastmod": "25/12/2024", "cascade": [{"a": 1.0}],\n}\n',
]
SETTINGS_FILES = [
    "title: A\nbase_url: https://a.org/b\ntimezone: Europe/Oslo\nlanguage: no\npaginate: 5\n",
    "taxonomies: [a]\nextends: x\nsearch: yes\n",
    "menus:\n  main:\n    - {name: A, url: /a, weight: 2, children: [{B: /b}]}\n  foot: {C: /c}\n",
    "markdown:\n  extensions: [toc, {a: {b: 1}}]\nfeeds: {formats: [rss], limit: 3}\nplugins: a, b\n",
    "languages:\n  de: {name: D, params: {a: 2024-01-01}}\nlimits: {file_size: 1 MB, nesting: 9}\n",
    "permalinks: {posts: '/:year/:slug/'}\nvelocity: {compat: 1.7, a: {b: c}}\nparams: {x: [1]}\n",
]
DATA_FILES = [
    "- a: &x [1, 2.50, 2024-01-01]\n  b: *x\n  c: |\n    text\n  d: !!str 1\n",
    '{"a": [1, 2.50, null, "\\ud83d\\ude00"], /* c */ "b": {"c": 1e3,}}',
    'a = 1.10\nb = 2024-01-01T10:00:00Z\n[c.d]\ne = [0x1F, inf, {f = "g"}]\n',
    'sep=;\nTitle;;\n;;\na;b;c\n1,5;"x;""y""\nz";\n',
    "a,b\tc\n1,2\t3\n",
]
WORDS = [
    "\n", "\n  ", "\n- ", ": ", " #", "---\n", "+++\n", "\u00a0", "\u2028", "“", "”", "\t", "\\u", "\\ud800",
    "[]", "{}", "null", "true", "&a ", "*a", "<<: ", "? ", "!", "!!", "%", "|", '"""', "1e999", "0001",
    "9999", "²", "٣", "İ", "ſ", "24:00", "+23:59", " UTC", " CST", " März ", "2024-02-30", "[::1]", "..",
    "\\0", "created: ", "paginate: ", "permalink: ",
]  # fmt: skip


def check(diagnostics):
    for diagnostic in diagnostics:
        assert diagnostic.line >= 1 and diagnostic.column >= 1, diagnostic
        str(diagnostic).encode()


def check_value(value):
    stored = dump_values(value)
    assert dump_values(load_values(stored)) == stored


def fuzz_pages(data, warn):
    record = load_page(data, "2024-01-01-a.md" if len(data) % 2 else "a.md", SETTINGS.reading, warn)
    check_value(record.meta)
    body, line = split_body(data, "a.md")
    assert line >= 1 and all(number <= line for number in record.lines.values())
    slug = slugify(body[:300])
    assert slug.strip(".") and "/" not in slug and len(slug.encode()) < 200


def fuzz_settings(data, warn):
    settings = load_settings(data, "sitegen.yaml", warn, "Site")
    assert settings.base_url.endswith("/") and settings.zone
    check_value([settings.menus, settings.params, settings.velocity, settings.languages])
    check_value(load_theme_settings(data, "theme.yaml", warn, SETTINGS).params)


def fuzz_data(data, warn):
    source = ParseInput("a.yaml", data.decode(errors="ignore"), SETTINGS.limits, warn)
    if simple := simple_yaml.read_simple_yaml(source):
        assert simple[0] == full_yaml.read_full_yaml(source)
    for suffix in DATA_SUFFIXES[1:]:
        try:
            check_value(load_data(data, f"a{suffix}", SETTINGS.reading, warn))
        except SiteError as error:
            check(error.diagnostics)


def main():
    target, seeds = {
        "pages": (fuzz_pages, PAGES),
        "settings": (fuzz_settings, SETTINGS_FILES),
        "data": (fuzz_data, DATA_FILES),
    }[sys.argv.pop(1)]

    def run(data):
        warnings = []
        try:
            target(data, warnings.append)
        except SiteError as error:
            check(error.diagnostics)
        check(warnings)

    def mutate(data, max_size, seed):
        chance = random.Random(seed)
        if chance.random() < 0.05:
            data = chance.choice(seeds).encode()
        if chance.random() < 0.3:
            start = chance.randint(0, len(data))
            return (data[:start] + chance.choice(WORDS).encode() + data[start + chance.randint(0, 6) :])[
                :max_size
            ]
        return atheris.Mutate(data, max_size)

    atheris.Setup([*sys.argv, "-max_len=1024", "-len_control=0", "-timeout=10"], run, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
