"""Random edits to a JBake site with AsciiDoc pages, whose jobs read what those of other sites do not."""

from tests.pipeline.edits import Editor

_TITLES = "<#list {} as each>${{each.title}},</#list>"
TEMPLATES = {
    "layouts/post.ftl": [
        "${content.title} ${content.date?date} ${content.body} ${config.colour!}",
        "${(content.nextContent.title)!} ${(content.previousContent.body)!} <#include 'menu.ftl'>",
        "${content.body} ${content.mood!} ${data.get('team.yaml').lead!} ${content?keys?join(',')}",
    ],
    "layouts/page.ftl": [
        "${content.body}" + _TITLES.format("db.getDocumentByUri('a.html')"),
        "${content.body}" + _TITLES.format("all_content") + "${db.getTags()?join(',')}",
    ],
    "layouts/menu.ftl": [_TITLES.format("published_pages"), "${alltags?join(',')}", "${content.rootpath}"],
    "layouts/index.ftl": [
        "${nextFileName!}<#list published_posts as post>${post.body}</#list>",
        "<#list tags as tag>${tag.uri} ${tag.tagged_posts?size}</#list>",
    ],
    "layouts/tags.ftl": [_TITLES.format("tag_posts"), _TITLES.format("tagged_documents")],
}
OTHERS = {
    "data/team.yaml": ["lead: Ada", "lead: Bob", "[1]", None],
    "parts/one.adoc": ["One", "Uno", "include::two.adoc[]", "== Part\n\n==== Too deep", None],
    "parts/two.adoc": ["Two", "{colour}", None],
    "parts/Tea.java": [
        "// tag::a[]\nboil();\n// end::a[]",
        "// tag::a[]\npour();\n// end::a[]",
        "none",
        None,
    ],
    "content/part.adoc": ["Beside", "Near", None],
}
OPTIONS = [
    "colour: red", "index.paginate: true", "index.posts_per_page: 2", "render.tags: false",
    "img.path.update: true", "default.status: published", "tag.sanitize: true", "output.extension: .htm",
    "asciidoctor.attributes.export: false", "header.separator: '======'",
]  # fmt: skip
_SETTINGS = "theme: blank\nplugins: [sitegen.jbake]\nautoescape: false\n"
_ASCIIDOC = ["asciidoc: true", "asciidoc: {attributes: {colour: blue}}", "asciidoc: {highlight: false}"]
_ASCIIDOC_TEXTS = [
    "Tea.", "{colour}", "include::../parts/one.adoc[]", "include::../parts/two.adoc[]",
    "[source,java]\n----\ninclude::../parts/Tea.java[tag=a]\n----", "image::a.png[]", "xref:b.adoc[B]",
    "include::part.adoc[]",
]  # fmt: skip
_OTHER_TEXTS = ["Tea.", "Milk.", '<img src="a.png">']
_NAMES = ["a.adoc", "b.adoc", "c.adoc", "d.md", "blog/e.md", "blog/f.html", "index.html"]


class JBakeEditor(Editor):
    def start(self):
        self.write({"themes/blank/theme.yaml": "description: Empty"})
        self.write({name: texts[0] for name, texts in (TEMPLATES | OTHERS).items()})
        self.undo.clear()
        self.edit_settings()
        for name in _NAMES[:5]:
            self.write_page(f"content/{name}")

    def edit(self):
        edits = [self.write_page, self.edit_body, self.edit_template] * 2 + [self.edit_other] * 5
        self.random.choice([*edits, self.delete, self.edit_settings, self.spoil_output])()

    def new_name(self):
        return f"content/{self.random.choice(_NAMES)}"

    def write_page(self, name=None):
        name, choice = name or self.new_name(), self.random.choice
        header = {
            "type": choice(["post", "post", "post", "page", "psot"]),
            "status": choice(["published", "published", "published", "draft", "published-date", ""]),
            "date": choice(["2020-01-01", "2021-05-17", "2022-03-04", "2999-01-01"]),
            "tags": choice(["x", "x, y z", "X", ""]),
            "mood": choice(["calm", "wild"]),
        }
        title = choice(["Oak", "Ash", "Elm"])
        if name.endswith(".adoc"):
            head = f"= {title}\n" + "".join(f":jbake-{key}: {value}\n" for key, value in header.items())
        else:
            head = f"title={title}\n" + "".join(f"{key}={value}\n" for key, value in header.items())
            head += "~~~~~~\n"
        self.write({name: f"{head}\n{self.text(name)}"})

    def text(self, name):
        return "\n\n".join(self.random.sample(_ASCIIDOC_TEXTS if name.endswith(".adoc") else _OTHER_TEXTS, 3))

    def edit_body(self):
        if self.exists(name := self.new_name()):
            head = (self.site.root / name).read_text(encoding="utf-8").partition("\n\n")[0]
            self.write({name: f"{head}\n\n{self.text(name)}"})

    def delete(self):
        self.write({self.new_name(): None})

    def edit_template(self):
        name = self.random.choice(list(TEMPLATES))
        self.write({name: self.random.choice(TEMPLATES[name])})

    def edit_other(self):
        name = self.random.choice(list(OTHERS))
        self.write({name: self.random.choice(OTHERS[name])})

    def edit_settings(self):
        options = ["render.archive: false", "render.feed: false", *self.random.sample(OPTIONS, 3)]
        params = "".join(f"\n  {option}" for option in options)
        self.write({"sitegen.yaml": f"{_SETTINGS}{self.random.choice(_ASCIIDOC)}\nparams:{params}\n"})
