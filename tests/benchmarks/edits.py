"""The edits that are timed. Each puts a mark into a site, and returns the folder of a page that shows it."""

import re

OLD_POST = "posts/post-1"


def body(site, mark):
    end_with(site.folder / f"content/{OLD_POST}.md", mark)
    return OLD_POST


def title(site, mark):
    _substitute(site.folder / f"content/{OLD_POST}.md", r"title: .*", f"title: {mark}")
    return OLD_POST


def new_post(site, mark):
    """It is the newest, so every later page of the home page's list changes."""
    number = len(list(site.folder.glob("content/posts/new-*.md")))
    front_matter = f"title: {mark}\ndate: {2024 + number // 12}-{number % 12 + 1:02}-01T00:00:00Z"
    text = f"---\n{front_matter}\ntags: [topic1, topic2, topic3]\n---\nA new post.\n"
    (site.folder / f"content/posts/new-{number}.md").write_text(text, encoding="utf-8")
    return f"posts/new-{number}"


def layout(site, mark):
    _substitute(site.folder / site.generator.header, r"</nav>.*</header>", f"</nav>{mark}</header>")
    return OLD_POST


def macro(site, mark):
    _substitute(site.folder / site.generator.byline, r"<p>[^<]*<time>", f"<p>{mark}<time>")
    return OLD_POST


def end_with(file, mark):
    _substitute(file, r"The end.*", f"The end, {mark}.")


def _substitute(file, pattern, text):
    file.write_text(re.sub(pattern, text, file.read_text(encoding="utf-8"), count=1), encoding="utf-8")
