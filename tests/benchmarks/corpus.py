"""Writes the benchmark's posts, the same on every run, and the sites that show them."""

import shutil
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

SITES = Path(__file__).with_name("sites")
POST_SIZE = 5000
TAGS = [f"topic{number}" for number in range(50)]
SYLLABLES = [
    onset + vowel for onset in ("b", "d", "k", "l", "m", "n", "pr", "s", "st", "t") for vowel in "aeiou"
]
FUNCTIONS = {
    "python": (
        'def {a}({b}, {c}={n}):\n    """Sum the {b} above a limit."""\n'
        "    {d} = [item * {m} for item in {b} if item > {c}]\n"
        '    if not {d}:\n        raise ValueError("no {b} above %d" % {c})\n    return sum({d})\n'
    ),
    "javascript": (
        "function {a}({b}, {c} = {n}) {{\n  // Sum the {b} above a limit.\n"
        "  const {d} = {b}.filter((item) => item > {c});\n"
        '  if ({d}.length === 0) throw new Error("no {b}");\n  return {d}.length * {m};\n}}\n'
    ),
    "go": (
        "func {a}({b} []int) (int, error) {{\n\t{d} := {n} // a start for {c}\n"
        "\tfor _, item := range {b} {{\n\t\t{d} += item * {m}\n\t}}\n\treturn {d}, nil\n}}\n"
    ),
}


class Writer:
    def __init__(self):
        self.random = random = Random(5)
        self.vocabulary = ["".join(random.choices(SYLLABLES, k=random.randint(1, 4))) for _ in range(5000)]

    def words(self, fewest, most):
        return self.random.choices(self.vocabulary, k=self.random.randint(fewest, most))

    def phrase(self, fewest, most):
        return " ".join(self.words(fewest, most)).capitalize()

    def sentence(self):
        words = self.words(8, 18)
        form = self.random.choice(["*{}*", "**{}**", "`{}`", "[{0}](https://example.com/{0})", *["{}"] * 4])
        words[3] = form.format(words[3])
        return " ".join(words).capitalize() + "."

    def paragraph(self):
        return " ".join(self.sentence() for _ in range(self.random.randint(3, 6)))

    def code(self):
        language, function = self.random.choice(list(FUNCTIONS.items()))
        names = ({**dict(zip("abcd", self.words(4, 4), strict=True)), **self.numbers()} for _ in range(2))
        return f"```{language}\n" + "\n".join(function.format(**each) for each in names) + "```"

    def numbers(self):
        return {name: self.random.randrange(1000) for name in "nm"}

    def post(self, number):
        date = datetime(2015, 1, 1) + timedelta(hours=number)
        tags = ", ".join(self.random.sample(TAGS, 3))
        blocks = [
            f"---\ntitle: {self.phrase(3, 7)}\ndate: {date.isoformat()}Z\ntags: [{tags}]\n---",
            self.paragraph(),
            "\n".join(f"- {self.phrase(4, 9)}" for _ in range(4)),
            *([self.code()] if number % 3 == 0 else []),
        ]
        while sum(map(len, blocks)) < POST_SIZE - 500:
            blocks += [f"## {self.phrase(2, 5)}", self.paragraph(), self.paragraph()]
        return "\n\n".join([*blocks, "The end."]) + "\n"


def write_site(generator, folder, posts):
    """`generator` is "sitegen" or "hugo"."""
    shutil.copytree(SITES / generator, folder)
    (content := folder / "content/posts").mkdir(parents=True)
    writer = Writer()
    for number in range(posts):
        (content / f"post-{number}.md").write_text(writer.post(number), encoding="utf-8")
    return folder


def write_manual(folder, pages):
    """Pages of documentation, 25 to a chapter."""
    writer = Writer()
    folder.mkdir(parents=True)
    (folder / "index.md").write_text(f"# Manual\n\n{writer.paragraph()}\n", encoding="utf-8")
    for number in range(pages):
        file = folder / f"chapter-{number // 25}/post-{number}.md"
        file.parent.mkdir(exist_ok=True)
        text = writer.post(number).partition("---\n\n")[2]
        file.write_text(f"# {writer.phrase(2, 4)}\n\n{text}", encoding="utf-8")
