"""Renders one page again with tracing, and follows one of its tags back to the line that wrote it.

A tag is either in a template's own text or in a value that a template printed. A value's tag is looked
for in the strings that were captured before, and in the bodies that the page shows.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, groupby
from typing import NamedTuple

from engine import Engine
from engine.host import Source
from engine.host.tracing import Location, Trace, Write
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.dependency import decode_dependency
from sitegen.render.job import Job, body_job
from sitegen.render.job_runner import JobRunner
from sitegen.render.snapshot import Snapshot
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.serve.inspector.body_lines import line_of_tag
from sitegen.serve.inspector.tags import Tag, match_tags, read_tags
from sitegen.sources.tree import SourceTree

_TAG_START = re.compile(r"<[\w:-]*")


class Step(NamedTuple):
    """A place that led to a tag. Line 0 is the whole file. `macro` is the one that the place is in."""

    path: str
    line: int = 0
    column: int = 0
    macro: str = ""
    code: str = ""


class _Text:
    """An output, a captured string or a body, with the writes that it is made of."""

    def __init__(self, writes: Sequence[Write], page_id: str = "") -> None:
        self.writes, self.page_id = writes, page_id
        self.html = "".join(write.text for write in writes)
        self._starts = [0, *accumulate(len(write.text) for write in writes)]

    @cached_property
    def tags(self) -> list[Tag]:
        return read_tags(self.html)

    def write_of(self, tag: Tag) -> tuple[Write, int]:
        """The write that holds the tag's `<`, and where in this text that write starts."""
        index = bisect_right(self._starts, tag.at) - 1
        return self.writes[index], self._starts[index]


class _TracedTemplates(TemplateEnvironment):
    """Templates with traced engines of their own, so that the preview's keep their compiled code."""

    def __init__(self, sources: SourceTree, trace: Trace) -> None:
        super().__init__(sources)
        self._trace = trace

    def engine(self, autoescape: bool) -> Engine:
        engine = super().engine(autoescape)
        self._trace.attach(engine)
        return engine


class TracedPage:
    """A job's output as its templates wrote it, before any filter. Nothing that it makes is stored."""

    def __init__(self, snapshot: Snapshot, job: Job) -> None:
        self._snapshot, self._trace = snapshot, Trace()
        self._runner = JobRunner(replace(snapshot, templates=_TracedTemplates(snapshot.sources, self._trace)))
        if job.kind == "copy":
            source = Source(snapshot.sources.read_text(job.subject), job.subject)
            self._texts = [_Text([Write(source.text, True, (Location("", source, 0),), 0)])]
            self._dependencies = []
        else:
            self._dependencies = sorted(map(decode_dependency, self._runner.run(job).dependencies))
            self._texts = [_Text(writes) for writes in self._trace.take()] or [_Text([])]
        self._page_id = job.subject

    @property
    def tags(self) -> list[Tag]:
        return self._texts[-1].tags

    def steps_to(self, tag: Tag) -> list[Step]:
        """The place that wrote one of `tags`, and then each call that led there."""
        text, tag = _first_written(self._texts[-1], tag, self._texts)
        write, _ = text.write_of(tag)
        steps = _steps(text, tag)
        if not write.is_markup and (found := _counterpart(text, tag, self._bodies())):
            steps = self._steps_in_body(*found) + steps
        return [next(same) for _, same in groupby(steps, lambda step: (step.path, step.line, step.macro))]

    def _bodies(self) -> Iterator[_Text]:
        """The bodies that the page shows, with its own last."""
        shown = [page_id for (page_id,) in queries.page_content.arguments_in(self._dependencies)]
        fields = queries.page_field.arguments_in(self._dependencies)
        shown += [page_id for page_id, name in fields if name == "summary"]
        for page_id in sorted(dict.fromkeys(shown), key=self._page_id.__eq__):
            yield _Text([Write(self._snapshot.body_html(page_id), False, (), 0)], page_id)

    def _steps_in_body(self, body: _Text, tag: Tag) -> list[Step]:
        page = self._snapshot.site.pages[body.page_id]
        self._runner.run(body_job(body.page_id))
        texts = [_Text(writes) for writes in self._trace.take()]
        steps: list[Step] = []
        # With `vtl: true`, no one text has the output of every call.
        together = _Text([write for text in texts for write in text.writes])
        if found := _counterpart(body, tag, [together, *texts]):
            text, written = _first_written(*found, texts)
            steps = _steps(text, written)
            if text.write_of(written)[0].is_markup or steps[0].path != page.source:
                return steps
        # The rest are the macros, if any, whose body the Markdown is.
        return [self._step_in_source(body, tag, page.source), *steps[1:]] if page.source else steps[1:]

    def _step_in_source(self, body: _Text, tag: Tag, path: str) -> Step:
        if queries.front_matter.answer(self._snapshot, body.page_id).body is not None:
            return Step(path)
        text, first_line = self._snapshot.sources.read_body(path)
        line = line_of_tag(body.html, tag.at, text)
        return Step(path, first_line + line - 1, 1, code=text.split("\n")[line - 1]) if line else Step(path)


def _first_written(text: _Text, tag: Tag, texts: Sequence[_Text]) -> tuple[_Text, Tag]:
    """Follows a tag back through the strings that were captured and then printed."""
    while not (write := text.write_of(tag)[0]).is_markup:
        found = _counterpart(text, tag, (each for each in texts if each.writes[-1].number < write.number))
        if not found:
            break
        text, tag = found
    return text, tag


def _counterpart(text: _Text, tag: Tag, candidates: Iterable[_Text]) -> tuple[_Text, Tag] | None:
    """The same tag in the candidate that has most in common with the tag's write; of equals, the last."""
    write, start = text.write_of(tag)
    printed = [each for each in text.tags if start <= each.at < start + len(write.text)]
    index, best, best_score = printed.index(tag), None, (0, 0)
    for candidate in candidates:
        if not any(_may_be_same(tag, other) for other in candidate.tags):
            continue
        pairs = match_tags(printed, candidate.tags)
        if index in pairs and _may_be_same(tag, other := candidate.tags[pairs[index]]):
            equal = sum(printed[ours][:3] == candidate.tags[theirs][:3] for ours, theirs in pairs.items())
            if (score := (equal, len(pairs))) >= best_score:
                best, best_score = (candidate, other), score
    return best


def _may_be_same(tag: Tag, other: Tag) -> bool:
    """Whether two tags may be one, though the words after them or their attributes differ.

    The words after a tag may be outside a captured string, and a body's headings get ids.
    """
    is_alike = tag.attributes == other.attributes and (any(tag.attributes) or not other.text)
    return tag.name == other.name and (is_alike or tag.text == other.text)


def _steps(text: _Text, tag: Tag) -> list[Step]:
    write, start = text.write_of(tag)
    first, *calls = write.stack
    if write.is_markup:
        first = first._replace(offset=_offset_of(write.text, tag.at - start, first))
    return [_step(each) for each in (first, *calls)]


def _offset_of(markup: str, at: int, place: Location) -> int:
    """Where a tag is in the source. Markup lacks some of its white space and escapes, but none of its `<`."""
    offset = place.offset - 1
    for _ in range(markup.count("<", 0, at + 1)):
        offset = place.source.text.find("<", offset + 1)
    name = _TAG_START.match(markup, at)
    found = place.source.text.find(name[0], max(offset, place.offset)) if name else -1
    return found if found >= 0 else place.offset


def _step(place: Location) -> Step:
    source = place.source
    line, column = source.position(place.offset)
    code = source.text[place.offset - column + 1 :].partition("\n")[0]
    return Step(source.path, line, column, place.name[1:] if place.name.startswith("#") else "", code)
