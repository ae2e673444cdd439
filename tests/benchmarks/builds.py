"""Times `sitegen build` beside Hugo, on the same posts."""

from statistics import median

from tests.benchmarks import edits
from tests.benchmarks.figures import Figure, medians
from tests.benchmarks.generators import HUGO, SITEGEN, Site
from tests.benchmarks.processes import peak_megabytes

FEW_POSTS = 50
VARIANTS = {
    "the default theme": (lambda settings: settings.replace("theme: plain", "theme: default"), 1.0),
    "Python-Markdown": (lambda settings: settings + "markdown: {flavor: python-markdown}\n", None),
}


def against_hugo(scratch, posts, runs):
    ours, hugo = sites = _both(scratch / "many", posts)
    cold, hugos = medians(sites, _cold, runs)
    assert ours.pages() == hugo.pages()
    yield Figure("Cold build", cold, hugos, limit=0.6)
    yield Figure("Nothing changed", median(ours.build() for _ in range(3 * runs)), hugos)
    edited = median(ours.after(edits.body, f"Edit {run}") for run in range(3 * runs))
    yield Figure("After a body edit", edited, hugos)
    yield Figure("After a new post", *medians(sites, _new_post_or_cold, 3 * runs), limit=0.2)
    both = medians(sites, lambda site, run: site.after(edits.layout, f"Layout {run}"), runs)
    yield Figure("After a layout edit, both over their old output", *both, limit=0.7)
    yield Figure("Peak memory (PSS)", *medians(sites, _cold_memory, runs), "MB", 0.3)
    few = medians(_both(scratch / "few", FEW_POSTS), _cold, 5 * runs)
    yield Figure(f"Cold build of {FEW_POSTS} posts", *few, limit=2.5)


def variants(scratch, posts, runs):
    sites = [Site.of_posts(SITEGEN, scratch / str(number), posts) for number in range(len(VARIANTS))]
    for site, (change, _) in zip(sites, VARIANTS.values(), strict=True):
        settings = site.folder / "sitegen.yaml"
        settings.write_text(change(settings.read_text()))
    hugos, *ours = medians([Site.of_posts(HUGO, scratch / "hugo", posts), *sites], _cold, runs)
    for (name, (_, limit)), taken in zip(VARIANTS.items(), ours, strict=True):
        yield Figure(f"Cold build with {name}", taken, hugos, limit=limit)


def scaling(scratch, posts, runs):
    sites = [Site.of_posts(SITEGEN, scratch / str(size), size) for size in (10 * posts, posts)]
    for what, measure, unit in (("time", _cold, "s"), ("memory", _cold_memory, "MB")):
        yield Figure(f"{10 * posts:,} posts against {posts:,}: {what}", *medians(sites, measure, runs), unit)


def _both(folder, posts):
    return [Site.of_posts(generator, folder / generator.name, posts) for generator in (SITEGEN, HUGO)]


def _cold(site, run):
    return site.cold()


def _new_post_or_cold(site, run):
    return site.after(edits.new_post, f"Edit {run}") if site.generator is SITEGEN else site.cold()


def _cold_memory(site, run):
    return site.cold(peak_megabytes)
