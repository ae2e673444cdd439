"""Turns one language's folders into pages: their kinds, parents and cascades, and which are left out."""

import unicodedata
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from sitegen.config.settings import Settings
from sitegen.content.pages import split_dated_name
from sitegen.diagnostics import Diagnostic, Warn
from sitegen.model.entries import CONTENT, Entry, join, parent_of
from sitegen.model.page import Page, by_weight_then_newest, by_weight_then_rank
from sitegen.model.sorting import in_order_of, rank_of
from sitegen.model.tree.cascades import Meta, Rule, cascade_of, rules_of
from sitegen.model.tree.folders import Folder
from sitegen.model.tree.names import Name, names_in, title_of_name
from sitegen.model.tree.owners import Owner
from sitegen.model.tree.paths import Paths
from sitegen.model.urls import folder_of
from sitegen.model.visibility import VISIBLE, Skipped, Visibility, visibility_below, visibility_of

_PUBLISHED, _ON_DEMAND = Owner(), Owner(on_demand=True)


class Selection(NamedTuple):
    """Which pages a build includes."""

    drafts: bool
    future: bool
    now: float


class Defaults(NamedTuple):
    """What a folder hands down to everything below it. `rules` are for some pages only; a later one wins."""

    meta: Meta
    visibility: Visibility
    rules: tuple[Rule, ...] = ()


class Container(NamedTuple):
    """A folder that holds pages, with its own page and what it hands down."""

    folder: Folder
    page: Page
    defaults: Defaults


@dataclass(eq=False, repr=False)
class TreeBuilder:
    """Collects the pages of one language, parents first.

    `original` is the tree of the site's own language, if this language's files stand in its folders.
    """

    settings: Settings
    language: str
    root: str
    selection: Selection
    report: Warn
    original: "TreeBuilder | None" = None
    pages: list[Page] = field(default_factory=list)
    skipped: dict[str, Skipped] = field(default_factory=dict)
    owners: dict[str, Owner] = field(default_factory=dict)  # by the folder in content/
    containers: dict[str, Container] = field(default_factory=dict)  # by folder
    due: list[float] = field(default_factory=list)  # the times at which a page comes or goes
    _defaults: dict[str, Defaults] = field(default_factory=dict)  # by folder

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self.settings, self.root, self.report)

    def add_home(self, folder: Folder, title: str) -> Page:
        """Adds the home page and all below it.

        Every layout links to the home page, so only its text can be left out.
        """
        index = folder.index
        below = self._defaults_below(folder, Defaults({}, VISIBLE))
        own = self._targeted(Defaults({}, VISIBLE, below.rules), "", "home")
        meta = {**own.meta, **index.record.meta} if index else {}
        visibility = self._list_visibility(index, own.visibility)
        if visibility.copies_files is False:
            self._own(folder, Owner(on_demand=True))
        if index and (self._skip(index, meta, visibility) or not visibility.is_rendered):
            self.skipped.setdefault(index.id, Skipped("unrendered", index.id))
            index = None
        home = self._list_page("home", folder, index, meta if index else {}, title, None)
        home.visibility = visibility._replace(is_rendered=True)
        self._add_children(folder, home, below)
        return home

    def _add_children(self, folder: Folder, parent: Page, defaults: Defaults) -> None:
        names = names_in(folder)
        self.containers[folder.name] = Container(folder, parent, defaults)
        for entry in folder.entries:
            self.add_entry(entry, names.get(entry.stem) or Name(entry.stem, entry.stem), parent, defaults)
        for child in folder.folders:
            name = names[child.last_name]
            if child.index and child.is_bundle:
                self.add_bundle(child, child.index, name, parent, defaults)
            else:
                self._add_section(child, name, parent, defaults)
        parent.pages = in_order_of(parent, sorted(parent.pages, key=by_weight_then_newest))
        parent.sections = in_order_of(parent, sorted(parent.sections, key=by_weight_then_rank))
        self._check_paths(parent.sections)

    def _check_paths(self, sections: list[Page]) -> None:
        """Reports sections with one URL, such as `Posts/` and `posts/`, unless the plan will."""
        by_path: dict[str, Page] = {}
        for section in sections:
            other = by_path.setdefault(section.path, section)
            if other is not section and not (other.source and section.source):
                one, two = CONTENT + other.name, CONTENT + section.name
                message = f"{one} and {two} would both be the section {section.path}"
                self.report(Diagnostic("error", message, two, hint="merge the folders, or rename one"))

    def _add_section(self, folder: Folder, name: Name, parent: Page, defaults: Defaults) -> None:
        index = folder.index
        below = self._defaults_below(folder, defaults)
        inherited = defaults.visibility if index else below.visibility
        own = self._targeted(Defaults(defaults.meta, inherited, below.rules), folder.name, "section")
        meta = {**own.meta, **index.record.meta} if index else dict(own.meta)
        visibility = self._list_visibility(index, own.visibility)
        if skip := self._skip(index, meta, visibility) if index else self._skip_of_original(folder):
            self._skip_folder(folder, skip)
            return
        position = len(self.pages)
        section = self._list_page("section", folder, index, meta, title_of_name(name.shown), parent)
        section.visibility, section.rank = visibility, rank_of(section, name.is_numbered)
        self._add_children(folder, section, below)
        inside = self.pages[position + 1 :]
        # A cascade that leaves the folder empty, as one of `draft: true` may, takes the folder's page along.
        if index and not inside and (skip := self._skip(index, {**below.meta, **meta}, visibility)):
            del self.pages[position]
            self._skip_folder(folder, skip)
            return
        is_rendered = visibility.is_rendered and bool(index or section.pages or section.sections)
        is_used = is_rendered or any(page.visibility.is_rendered for page in inside)
        copies_files = is_used if visibility.copies_files is None else visibility.copies_files
        self._own(folder, Owner(on_demand=not copies_files))
        if is_rendered:
            parent.sections += [section] if visibility.listing != "never" else []
            return
        _pass_on(section, inside, parent)
        if index:
            self.skipped[index.id] = Skipped("unrendered", index.id)
        else:
            del self.pages[position]

    def add_entry(self, entry: Entry, name: Name, parent: Page, defaults: Defaults) -> None:
        """Adds the page of a file that is not its folder's own."""
        page = self._add_page(entry, entry.folder, name, parent, defaults)
        if not entry.is_template:  # `trip/` beside `trip.md` holds that page's files.
            self.owners[join(entry.root, join(entry.folder, entry.stem))] = self._owner(entry, page)

    def add_bundle(self, folder: Folder, index: Entry, name: Name, parent: Page, defaults: Defaults) -> None:
        page = self._add_page(index, parent_of(folder.name), name, parent, defaults)
        if page is None:
            self._skip_folder(folder, self.skipped[index.id])
            return
        path = folder_of(page.path)
        self._own(folder, self._owner(index, page)._replace(path=path))
        for entry in folder.entries:
            file = self._add_page(entry, entry.folder, Name(entry.stem, entry.stem), parent, defaults)
            if file and "url" not in file.meta:
                file.path = path + join(entry.folder, entry.stem)[len(folder.name) + 1 :]

    def _add_page(
        self, entry: Entry, folder: str, name: Name, parent: Page, defaults: Defaults
    ) -> Page | None:
        whole = join(folder, name.stem)
        defaults = self._targeted(defaults, whole, "page")
        meta: Meta = {**defaults.meta, **entry.record.meta} if defaults.meta else entry.record.meta
        visibility = visibility_of(entry.record.meta, defaults.visibility, self.settings)
        if self._skip(entry, meta, visibility):
            return None
        kind = "file" if entry.is_template else "404" if whole == "404" else "page"
        if not visibility.is_rendered:
            self.skipped[entry.id] = Skipped("unrendered", entry.id)
            if kind != "page":
                return None
        section = folder.partition("/")[0]
        page = Page(entry.id, kind, whole, self.language, entry.source, meta, "", "", section, parent)
        page.body, page.visibility = entry.body, visibility
        self._place(page, entry, folder, name)
        self.pages.append(page)
        # A folder that is not rendered itself can only be looked up, and is then wanted for its parts.
        is_shown = visibility.is_rendered or not parent.visibility.is_rendered
        if kind == "page" and is_shown and visibility.listing != "never":
            parent.pages.append(page)
        return page

    def _place(self, page: Page, entry: Entry, folder: str, name: Name) -> None:
        title = page.meta.get("title") or entry.record.heading
        page.title = title or unicodedata.normalize("NFC", split_dated_name(name.shown)[1])
        page.path = self._paths.of_page(page, entry, folder, name.stem)
        page.rank = rank_of(page, name.is_numbered)

    def _list_page(
        self, kind: str, folder: Folder, index: Entry | None, meta: Meta, title: str, parent: Page | None
    ) -> Page:
        name = f"{folder.name}/"
        path = self._paths.of_list(kind, folder.name, index, meta)
        title = meta.get("title") or (index and index.record.heading) or title
        identity, source = (index.id, index.source) if index else (self.root + name.lstrip("/"), "")
        section = folder.name.partition("/")[0]
        page = Page(identity, kind, name, self.language, source, meta, title, path, section, parent)
        page.body = index.body if index else None
        self.pages.append(page)
        return page

    def _skip(self, entry: Entry, meta: Meta, visibility: Visibility) -> Skipped | None:
        """Notes why the page is left out, if it is, and when that will change."""
        skip = _why_skipped(entry.id, meta, visibility, self.selection)
        if skip:
            self.skipped[entry.id] = skip
        due = visibility.expiry_date if not skip else skip.date if skip.reason == "future" else None
        if due:
            self.due.append(due.timestamp())
        return skip

    def _skip_of_original(self, folder: Folder) -> Skipped | None:
        """Why a folder with no page in this language is left out: its page in the site's own language is."""
        owner = self.original.owners.get(folder.name) if self.original else None
        return owner.skip if owner and not owner.on_demand else None

    def _skip_folder(self, folder: Folder, skip: Skipped) -> None:
        self._own(folder, Owner(skip=skip))
        for entry in [folder.index, *folder.entries]:
            if entry:
                self.skipped[entry.id] = skip
        for child in folder.folders:
            self._skip_folder(child, skip)

    def _own(self, folder: Folder, owner: Owner) -> None:
        for root in {entry.root for entry in [folder.index, *folder.entries] if entry}:
            self.owners[join(root, folder.name)] = owner

    def _owner(self, entry: Entry, page: Page | None) -> Owner:
        if page is None or not (page.visibility.is_rendered or page.visibility.copies_files):
            return Owner(skip=self.skipped[entry.id], on_demand=True)
        return _ON_DEMAND if page.visibility.copies_files is False else _PUBLISHED

    def _list_visibility(self, index: Entry | None, inherited: Visibility) -> Visibility:
        """The visibility of a folder's page.

        These keys are Hugo's, where a cascade also holds for the page that has it.
        """
        own = index.record.meta if index else {}
        return visibility_of(own, visibility_of(cascade_of(own), inherited, self.settings), self.settings)

    def _defaults_below(self, folder: Folder, inherited: Defaults) -> Defaults:
        meta, visibility, rules = inherited
        if index := folder.index:
            own, cascade = index.record.meta, cascade_of(index.record.meta)
            visibility = visibility_below(own, index.stem.lower() == "index", visibility, self.settings)
            meta, visibility = {**meta, **cascade}, visibility_of(cascade, visibility, self.settings)
            # A nearer cascade wins over a further one, whether or not that has a target.
            rules = (*rules, *([Rule({}, cascade)] if rules else []), *rules_of(own))
        elif self.original and (shared := self.original._defaults.get(folder.name)):
            meta = {**meta, "draft": True} if shared.meta.get("draft") else meta
            visibility = shared.visibility if visibility == VISIBLE else visibility
            rules = rules or shared.rules
        defaults = self._defaults[folder.name] = Defaults(meta, visibility, rules)
        return defaults

    def _targeted(self, defaults: Defaults, name: str, kind: str) -> Defaults:
        """The defaults of one page, with the keys of the rules that match it."""
        for rule in defaults.rules:
            if rule.matches(name, kind, self.language):
                visibility = visibility_of(rule.keys, defaults.visibility, self.settings)
                defaults = Defaults({**defaults.meta, **rule.keys}, visibility)
        return defaults


def _why_skipped(page_id: str, meta: Meta, visibility: Visibility, selection: Selection) -> Skipped | None:
    """Why a page is left out, if it is. A page that will never be shown again is not called a future one."""
    if meta.get("draft") and not selection.drafts:
        return Skipped("draft", page_id)
    if visibility.expiry_date and visibility.expiry_date.timestamp() <= selection.now:
        return Skipped("expired", page_id, visibility.expiry_date)
    due = visibility.publish_date or meta.get("date")
    if visibility.not_before:
        due = max(due or visibility.not_before, visibility.not_before)
    if due and not selection.future and due.timestamp() > selection.now:
        return Skipped("future", page_id, due)
    return None


def _pass_on(section: Page, inside: list[Page], parent: Page) -> None:
    """Gives what is in a folder that has no page to the folder above, so that no link leads to it."""
    for page in inside:
        if page.parent is section:
            page.parent = parent
    parent.pages += [page for page in section.pages if page.visibility.is_listed]
    parent.sections += [page for page in section.sections if page.visibility.is_listed]
