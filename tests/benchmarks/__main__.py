"""Runs the benchmarks. Each figure is a median, and a ratio to a peer in the same run."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks import builds, documentation, language_server, serving, templates

SITES = {
    "hugo": builds.against_hugo,
    "serve": serving.against_hugo,
    "variants": builds.variants,
    "docs": documentation.against_zensical,
    "lsp": language_server.against_small_site,
    "scaling": builds.scaling,
    "serve-scaling": serving.scaling,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=["engine", *SITES], default=["engine", *SITES])
    parser.add_argument("--posts", type=int, default=5000)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    for name in options.only:
        if name == "engine":
            print(f"{'Engine: speed against Jinja2':<86}{templates.measure():8.2f}×", flush=True)
            continue
        with TemporaryDirectory() as scratch:
            for figure in SITES[name](Path(scratch), options.posts, options.runs):
                print(figure, flush=True)


if __name__ == "__main__":
    main()
