"""Random edits to a site that uses every feature, for the rebuild property."""

import io
import os
import shutil

from PIL import ExifTags, Image

from tests.repositories import HAS_GIT, commit
from tests.sites import page

WORDS = ["oak", "elm", "ash", "yew", "fir", "C++", "a&b", "Ünï"]
STEMS = ["a", "b", "c", "d", "e.de", "a.de", "2024-03-01-f", "index", "_index", "README", "404", "01-g"]
FOLDERS = ["", "posts/", "posts/", "posts/", "posts/deep/", "docs/", "trip/", "tags/", "_drafts/"]
TEMPLATES = {
    "layouts/page.vm": [
        '#parse("frame.vm")',
        "#card($page)$page.content $!page.prev.title $!page.next.url $!colour",
        "$page.content#foreach($p in $page.backlinks)$p.title #end",
        '$site.asset("paint.scss")',
        "#foreach($p in $site.pages)$p.title $p.url #end $!page.after.title $!page.before.title",
        '$!site.data.people.ada.role $!site.params.tone $site.asset("site.css").integrity $missing',
        '$!site.page("posts/a.md").summary #foreach($t in $page.translations)$t.url#end $!site.strings.hello',
        "#set($x = $site.pages.add($page))$site.pages.size() #set($site.home.title = $title)$site.home.title",
        '$!site.image("pic.png", {"width": 3, "optional": true}).srcset $page.toc $page.word_count #fresh()',
        '<html lang="$page.language"><body>$page.content $site.time.year </body></html>',
        "#foreach($p in $page.related)$!p.title #end $site.env $!page.updated",
        "$site.related($page) $site.files($page) $site.render_alerts($page.content)",
        '#foreach($f in $page.files)$!f.name $!site.image($f, {"width": 3, "optional": true}) #end',
        '#if($paginator)$collection.join($collection.map($paginator.pages, "title")) $paginator.total#end',
        '#if($page.colur)#crad($page)#parse("farme.vm")#end <a href="$!site.data.people.ada.role">',
        "#if(",
    ],
    "layouts/posts/page.ftl": ["${page.title} <@card item=page/>", "${page.content} ${site.data.books?size}"],
    "layouts/special.jetx": ["${page.title} special", '#include("frame.vm")'],
    "layouts/frame.vm": ['<h1>$title</h1>#include("note.txt")$page.content', "[#super()]", "$site.menus"],
    "layouts/_markdown/link.vm": ['<a href="$link.url">$link.text $!link.page.title</a>', "[#super()]"],
    "layouts/_markdown/code-python.ftl": ["${code.title} ${code.html}", "<@card item=page/>"],
    "themes/bare/layouts/_markdown/image.jetx": ["<figure>${image.url}</figure>", "${site.pages.size()}"],
    "themes/bare/layouts/_markdown/heading.vm": [
        "#super() $page.word_count",
        "$heading.id $!site.params.tone",
    ],
    "layouts/note.txt": ["one", "two"],
    "layouts/section.vm": [
        "#foreach($p in $paginator.pages)$p.summary#end $!paginator.next_url $page.content",
        "#foreach($p in $page.children)$p.title $p.reading_time#end $site.taxonomies.tags.size()",
    ],
    "macros/ui.vm": [
        "#macro(card $item)<b>$item.title</b>#end",
        "#macro(card $item)<i>#super($item)</i>#end #macro(fresh)new#end",
        "#macro(card $item)$item.description#end #macro(recent)#foreach($p in $site.pages)$p.summary#end#end",
    ],
    "themes/bare/macros/base.vm": ["#macro(card $item)$item.url#end", "#macro(card $item)$item.kind#end"],
    "content/list.json.vm": ["$esc.json($site.data.books)", "---\ntitle: x\n---\n$site.pages.size()"],
}
FIXED = {
    "themes/bare/layouts/frame.vm": "theme $page.title",
    "themes/bare/layouts/note.txt": "zero",
    "themes/bare/macros/base.vm": "#macro(card $item)$item.url#end",
    "themes/bare/static/site.css": "p { background: url(/pic.png) }",
    "data/books.csv": "title,tags\nFirst,oak\n",
    "themes/bare/static/_tint.scss": "$ink: navy;",
    "plugins/extra.py": "def setup(plugin):\n    pass\n",
    "notes/x.txt": "first",
}
OTHERS = {
    "data/people/ada.yaml": ["role: one", "role: two", "role: javascript:a", "role: [broken"],
    "data/books.csv": ["title,tags\nFirst,oak\nSecond,elm\n", "title,tags\nThird,ash\n"],
    "content/books/book.md": [
        page("A book", pages_from="books"),
        page("$title", pages_from="books", vtl="true"),
    ],
    "i18n/en.yaml": ["hello: Hello", "hello: Hi"],
    "i18n/de.yaml": ["hello: Hallo"],
    "static/site.css": ["a { color: red }", "a { color: tan }"],
    "static/paint.scss": ['@use "tint";\na { color: tint.$ink }', "a { b { color: red } }"],
    "static/_tint.scss": ["$ink: red;", "$ink: tan;"],
    "themes/bare/static/_tint.scss": ["$ink: teal;", "$ink: ;"],
    "static/robots.txt": ["User-agent: none"],
    "content/posts/notes/x.txt": ["beside", "one\ntwo"],
    "content/trip/notes.txt": ["one", "two"],
    "themes/bare/theme.yaml": ["params: {tone: calm}", "params: {tone: loud, paginate: 0}"],
    "notes/x.txt": ["second", "third"],
    "plugins/extra.py": [
        "def setup(plugin):\n    plugin.add_tool('colour', plugin.reads('notes/x.txt').read_text())\n",
        "def setup(plugin):\n    plugin.add_filter('.html', lambda text, path: text + path)\n",
        "def setup(plugin):\n    file = plugin.reads('notes/x.txt')\n"
        "    plugin.add_pages(lambda: [('posts/made', {'tags': ['oak']}, file.read_text())])\n",
    ],
}
SETTINGS = [
    "title: Other",
    "base_url: https://example.org/docs/",
    "paginate: 2",
    "timezone: Asia/Tokyo",
    "languages: {en: {}, de: {title: Seite}}",
    "permalinks: {posts: '/p/:slug/'}",
    "taxonomies: [tags]",
    "params: {tone: dry, author: Someone}",
    "menus: {main: [{name: A, url: posts/a.md}, posts/b.md]}",
    "feeds: {formats: [atom, rss, json], limit: 2, sections: true, terms: true, taxonomies: true,"
    " files: {rss: index.xml}}",
    "markdown: {smart_punctuation: true, math: true, code_options: true, summaries: true, diagrams: true,"
    " heading_ids: ascii, footnote_ids: 'fn:{label}', definition_lists: true}",
    "slugs: {pages: verbatim, folders: urlize, terms: ascii, keep_dates: true}",
    "directory_urls: false",
    "pagination: {path: 'p:number/', redirect_first: true}",
    "taxonomy_permalinks: {tags: /topics/}",
    "term_permalinks: {tags: '/tag/:slug.html'}",
    "redirects: {/gone/: posts/a.md, /trip/: 'https://example.org/trip'}",
    "minify: true",
    "search: true",
    "autoescape: false",
    "velocity: {parser.space_gobbling: none}",
    "plugins: [extra]",
    "git: true",
    "sitemap: {languages: true, gzip: true}",
    "images: {strip_location: true}",
    "environments: {production: {title: Live, paginate: 1}, development: {params: {tone: draft}}}",
]
WITHHOLDING = [
    ("expiryDate", "2020-01-01"),
    ("publishDate", "2999-01-01"),
    ("render", "false"),
    ("headless", "true"),
    ("hidden", "true"),
    ("build", "{list: local}"),
    ("build", "{publishResources: false}"),
    ("cascade", "{build: {render: never}}"),
    ("cascade", "{draft: true}"),
    ("sitemap", "false"),
    ("feed", "false"),
    ("in_search_index", "false"),
]


def picture(random):
    stream, exif = io.BytesIO(), Image.Exif()
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitudeRef: "N"}
    Image.new("RGB", (random.randint(4, 9), 6), random.choice(["red", "blue"])).save(stream, "PNG", exif=exif)
    return stream.getvalue()


def body(random):
    parts = [
        f"{random.choice(WORDS)} 'said' so.",
        f"## {random.choice(WORDS)}",
        f"[link](/{random.choice(FOLDERS)}{random.choice('abc')}.md)",
        f"[near]({random.choice('abc')}.md#top) [up](/posts/)",
        "![picture](pic.png) ![static](/pic.png)",
        "#card($page)",
        "#recent()",
        "```python\nprint(1)\n```",
        '```text title="x" file="notes/x.txt" linenos\n```',
        f'$x^{random.randint(1, 3)}$\n\n```mermaid\npie\n"a": 1\n```',
    ]
    return "\n\n".join(random.sample(parts, random.randint(0, 4))) + "\n"


def front_matter(random):
    keys = {
        "title": random.choice(WORDS),
        "date": f"2024-0{random.randint(1, 9)}-15 23:30",
        "tags": f"[{', '.join(random.sample(WORDS, 2))}]",
        "colour": random.choice(WORDS),
    }
    rare = {
        "draft": "true",
        "weight": random.randint(1, 3),
        "layout": "special",
        "slug": f"slug-{random.randint(1, 99)}",
        "aliases": f"[/old/{random.randint(1, 99)}/]",
        "cascade": f"{{colour: {random.choice(WORDS)}}}",
        "summary": "In *short*, [a](/posts/a.md)",
        "updated": "2025-01-01",
        "sort_by": random.choice(["title desc", "date asc", "name", "weight"]),
        "paginate": random.choice(["{size: 2}", "{from: /, where: {tags: oak}, sort: colour, size: 1}"]),
        "related": "[]",
    }
    if random.random() < 0.25:
        keys.update([random.choice(WITHHOLDING)])
    chosen = {key: value for key, value in keys.items() if random.random() < 0.8}
    return chosen | {key: value for key, value in rare.items() if random.random() < 0.12}


class Editor:
    def __init__(self, site, random):
        self.site, self.random = site, random
        self.changed = set()
        self.undo = {}
        self.start()

    def start(self):
        self.write(FIXED)
        self.undo.clear()
        self.edit_settings()
        self.write(
            {
                f"content/posts/{stem}.md": page(body(self.random), **front_matter(self.random))
                for stem in "abcd"
            }
        )

    def write(self, files):
        for name in files:
            file = self.site.root / name
            self.undo.setdefault(name, file.read_bytes() if file.exists() else None)
            self.changed.add(str(file))
        self.site.write({name: new for name, new in files.items() if new is not None or self.exists(name)})

    def exists(self, name):
        return (self.site.root / name).exists()

    def some(self, pattern):
        files = sorted(file for file in self.site.root.glob(pattern) if file.is_file())
        return self.random.choice(files).relative_to(self.site.root).as_posix() if files else None

    def new_name(self):
        return f"content/{self.random.choice(FOLDERS)}{self.random.choice(STEMS)}.md"

    def edit(self):
        edits = [self.edit_body] * 3 + [self.write_page, self.edit_page, self.edit_template] * 2
        edits += [self.rename, self.delete, self.edit_other, self.edit_other, self.edit_settings]
        self.random.choice([*edits, self.edit_picture, self.spoil_output, self.commit])()

    def write_page(self, name=None):
        self.write({name or self.new_name(): page(body(self.random), **front_matter(self.random))})

    def edit_page(self):
        self.write_page(self.some("content/**/*.md"))

    def edit_body(self):
        if name := self.some("content/**/*.md"):
            head = (self.site.root / name).read_text(encoding="utf-8").rpartition("---\n")[0]
            self.write({name: f"{head}---\n{body(self.random)}"})

    def rename(self):
        if (name := self.some("content/**/*.md")) and (new := self.new_name()) != name:
            self.write({new: (self.site.root / name).read_bytes(), name: None})

    def delete(self):
        if name := self.some(
            self.random.choice(["content", "layouts", "macros", "static", "i18n"]) + "/**/*"
        ):
            self.write({name: None})

    def edit_template(self):
        name = self.random.choice([*TEMPLATES, "layouts/page.vm", "layouts/page.vm"])
        self.write({name: self.random.choice(TEMPLATES[name])})

    def edit_other(self):
        name = self.random.choice(list(OTHERS))
        self.write({name: self.random.choice(OTHERS[name])})

    def edit_settings(self):
        self.write({"sitegen.yaml": "\n".join(["theme: bare", *self.random.sample(SETTINGS, 8)])})

    def edit_picture(self):
        folder = self.random.choice(["content/posts", "content/trip", "static"])
        self.write({f"{folder}/pic.png": picture(self.random)})

    def commit(self):
        day = f"2025-0{self.random.randint(1, 9)}-01"
        if HAS_GIT:
            commit(self.site.root, day, only="content")

    def spoil_output(self):
        name = self.some("public/**/*.html")
        how = self.random.choice(["delete", "change", "delete all", "delete cache"])
        if how == "delete cache":
            shutil.rmtree(self.site.root / ".sitegen/build", ignore_errors=True)
        elif name and how == "delete all":
            shutil.rmtree(self.site.public)
        elif name and how == "delete":
            os.remove(self.site.root / name)
        elif name:
            (self.site.root / name).write_text("by hand")
