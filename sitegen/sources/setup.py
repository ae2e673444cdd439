"""A site's setup: its settings, themes and plugins, and where its output goes."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

from sitegen.config.options import PRODUCTION, Options
from sitegen.config.other_generators import foreign_settings
from sitegen.config.settings import Settings, load_settings
from sitegen.config.themes import Theme, chain_of_folder, theme_chain
from sitegen.config.urls import clean_base_url
from sitegen.content.files.opening import read_bytes
from sitegen.content.limits import DEFAULT_LIMITS
from sitegen.content.values import merged
from sitegen.diagnostics import Diagnostic, SiteError, Warn, warning
from sitegen.model.address import Address
from sitegen.plugins.api import Additions
from sitegen.plugins.loading import load_plugin
from sitegen.plugins.models import BUNDLED_PLUGINS, find_model
from sitegen.sources.git import Checkout, GitError, find_checkout
from sitegen.sources.hashing import fingerprint
from sitegen.sources.ignoring import MANIFEST
from sitegen.sources.tree import SourceTree

SETTINGS_FILES = ("sitegen.yaml", "sitegen.yml")
THEME_FOLDERS = ("layouts", "macros", "static", "i18n")
SITE_FOLDERS = ("content", "data", *THEME_FOLDERS)
CACHE_FOLDER = ".sitegen"


@dataclass(frozen=True)
class Setup:
    """A site's settings, themes and plugins, and the warnings from reading them.

    `layers` and `unsaved` are as in `SourceTree`. `output` is None for a preview, which is kept in the cache.
    """

    root: str
    settings: Settings
    layers: tuple[str, ...]
    theme_params: dict[str, Any]
    plugins: list[Additions]
    output: str | None
    warnings: tuple[Diagnostic, ...] = ()
    unsaved: Mapping[str, bytes] = field(default_factory=dict)
    checkout: Checkout | None = None  # of content/, if pages take their dates from git

    @property
    def plugin_reads(self) -> list[str]:
        return sorted({path for plugin in self.plugins for path in plugin.reads})

    def key(self, options: Options) -> str:
        """A fingerprint of all that decides the site's pages, beside its sources and the plugins' code."""
        site = (self.settings, self.settings.lines, self.layers, self.theme_params, self.plugin_reads)
        return fingerprint((site, self.checkout, options.drafts, options.future, options.is_preview))

    def source_tree(self, digests: Mapping[str, str], outside_content: Sequence[str]) -> SourceTree:
        is_preview = self.output is None
        return SourceTree(
            self.root,
            self.settings,
            self.layers,
            self.theme_params,
            is_preview,
            digests,
            outside_content,
            self.unsaved,
        )


def configure(root: str, options: Options, unsaved: Mapping[str, bytes] | None = None) -> Setup:
    """Reads a site's setup.

    `unsaved` has an editor's text for some of its files, by their paths in the site.
    """
    warnings: list[Diagnostic] = []
    unsaved = unsaved or {}
    try:
        settings = _with_base_url(read_settings(root, warnings.append, unsaved, options.environment), options)
        if model := find_model(settings):
            settings = model.adjusted(settings)
        themes = theme_chain(root, settings, warnings.append)
        layers = ("", *(theme.prefix for theme in themes))
        output = None if options.is_preview else _output_folder(root, settings, options, layers)
        plugins = load_plugins(root, settings) if options.trusted else []
    except SiteError as error:
        raise SiteError(*warnings, *error.diagnostics) from None
    checkout = _checkout(root, settings, warnings.append) if settings.git and options.trusted else None
    params = _merged_params(themes)
    return Setup(root, settings, layers, params, plugins, output, tuple(warnings), unsaved, checkout)


def _checkout(root: str, settings: Settings, warn: Warn) -> Checkout | None:
    """The repository is looked for from content/, which may be a submodule or a link."""
    if not os.path.isdir(content := os.path.join(root, "content")):
        return None
    try:
        checkout = find_checkout(content)
    except GitError as error:
        warn(missing_history(settings, str(error)))
        return None
    if checkout.is_shallow:
        hint = "run `git fetch --unshallow`, or in GitHub Actions check out with `fetch-depth: 0`"
        warn(missing_history(settings, "this is a shallow clone", hint))
    return checkout


def missing_history(settings: Settings, cause: str, hint: str = "") -> Diagnostic:
    message = f"pages lack the date of their last commit: {cause}"
    hint = hint or "build in a git checkout, or set `git: false`"
    return settings.error("git", message, hint).as_warning("missing-history")


def configure_theme(root: str, unsaved: Mapping[str, bytes] | None = None) -> Setup:
    """The setup of a site that has nothing but the theme in this folder."""
    warnings: list[Diagnostic] = []
    settings = Settings(title=os.path.basename(root))
    themes = chain_of_folder(root, settings, warnings.append)
    layers, output = tuple(theme.prefix for theme in themes), os.path.join(root, settings.output)
    settings = replace(settings, theme=themes[0].name)
    return Setup(root, settings, layers, _merged_params(themes), [], output, tuple(warnings), unsaved or {})


def _merged_params(themes: list[Theme]) -> dict[str, Any]:
    return reduce(merged, (theme.params for theme in reversed(themes)), {})


def load_plugins(root: str, settings: Settings) -> list[Additions]:
    return [load_plugin(root, name, settings) for name in settings.plugins if name not in BUNDLED_PLUGINS]


def read_settings(
    root: str, warn: Warn, unsaved: Mapping[str, bytes] | None = None, env: str = PRODUCTION
) -> Settings:
    present = [name for name in SETTINGS_FILES if os.path.lexists(os.path.join(root, name))]
    if not present:
        _check_site_without_settings(root, warn)
    path = (present or SETTINGS_FILES)[0]
    if len(present) > 1:
        warn(warning("unread-settings", f"this file is not read, because {path} is", present[1]))
    data = read_bytes(os.path.join(root, path), path, DEFAULT_LIMITS) if present else None
    data = unsaved.get(path, data) if unsaved else data
    # Not the folder's name: a site builds the same wherever it is checked out.
    return load_settings(data, path, warn, "My site", env)


def _check_site_without_settings(root: str, warn: Warn) -> None:
    foreign = list(foreign_settings(root))
    importing = "to convert the site, run this in its folder: sitegen import . ../new-site"
    importing = importing if any(each.can_be_imported for each in foreign) else ""
    if not any(os.path.isdir(os.path.join(root, name)) for name in ("content", "layouts")):
        cause = "it has no content/ and no sitegen.yaml" if os.path.isdir(root) else "there is no such folder"
        hint = "start one with: sitegen new site PATH"
        if foreign:
            cause += f", and {foreign[0].path} is for {foreign[0].generator}"
            hint = importing or "put the pages in content/, and the settings in sitegen.yaml"
        raise SiteError(Diagnostic("error", f"this is not a site: {cause}", root, hint=hint))
    hint = "write the title, base_url and other settings in sitegen.yaml"
    for path, generator in foreign:
        message = f"these settings are for {generator}, and are not read"
        warn(warning("foreign-settings", message, path, hint=importing or hint))
    for path in ("sitegen.toml", "sitegen.json", ".sitegen.yaml", "sitegen.yaml.txt"):
        if os.path.isfile(os.path.join(root, path)):
            warn(warning("unread-settings", "this file is not read", path, hint=hint))


def _with_base_url(settings: Settings, options: Options) -> Settings:
    try:
        base_url = clean_base_url(options.base_url) if options.base_url else settings.base_url
    except ValueError as error:
        raise SiteError(
            Diagnostic("error", f"cannot use '{options.base_url}' as the base URL: {error}")
        ) from None
    if options.preview_origin:
        base_url = options.preview_origin + Address.of(base_url).base_path
    return replace(settings, base_url=base_url)


def _output_folder(root: str, settings: Settings, options: Options, layers: tuple[str, ...]) -> str:
    output = os.path.realpath(options.output or os.path.join(root, os.path.expanduser(settings.output)))
    reason = _unfit_for_output(output, root, layers)
    if not reason:
        return output
    message, hint = f"cannot build into {output}: {reason}", "choose a folder of its own, such as public"
    raise SiteError(
        Diagnostic("error", message, hint=hint) if options.output else settings.error("output", message, hint)
    )


def _unfit_for_output(output: str, root: str, layers: tuple[str, ...]) -> str:
    if os.path.lexists(output) and not os.path.isdir(output):
        return "it is a file"
    if is_within(root, output):
        return "it is the site's own folder" if is_within(output, root) else "the site is inside it"
    holds_other_files = os.path.isdir(output) and bool(names := os.listdir(output)) and MANIFEST not in names
    for name in (*SITE_FOLDERS, "themes", "plugins", *layers[1:], CACHE_FOLDER, ".git"):
        folder = os.path.realpath(os.path.join(root, name))
        is_in_use = holds_other_files or name.startswith(".")
        if is_within(folder, output) or (is_within(output, folder) and is_in_use):
            return f"the site uses {name.rstrip('/')}/ for its own files"
    return ""


def is_within(path: str, folder: str) -> bool:
    """Both are resolved. Letter case does not count where the file system ignores it."""
    folder = folder.rstrip(os.sep) + os.sep
    start = (path + os.sep)[: len(folder)]
    if start == folder or start.lower() != folder.lower():
        return start == folder
    return os.path.exists(start) and os.path.exists(folder) and os.path.samefile(start, folder)
