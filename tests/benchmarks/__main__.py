"""Runs the benchmarks. Each figure is a median, and a ratio to a peer in the same run."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks import builds, templates

BUILDS = {"hugo": builds.against_hugo, "variants": builds.variants, "scaling": builds.scaling}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=["engine", *BUILDS], default=["engine", *BUILDS])
    parser.add_argument("--posts", type=int, default=5000)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    for name in options.only:
        if name == "engine":
            print(f"{'Engine: speed against Jinja2':<70}{templates.measure():8.2f}×", flush=True)
            continue
        with TemporaryDirectory() as scratch:
            for measure, ours, peers, unit in BUILDS[name](Path(scratch), options.posts, options.runs):
                figures = f"{ours:9.3f} against {peers:8.3f} {unit}"
                print(f"{measure:<40}{figures:<30}{ours / peers:8.3f}×", flush=True)


if __name__ == "__main__":
    main()
