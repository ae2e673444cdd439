"""Compares the engine with Apache FreeMarker on random templates, and shrinks each disagreement.

    python -m tests.engine.ftl.compare --count 2000 -- ORACLE COMMAND

The command reads one JSON case a line, and answers each with a line that adds "output" or "error".
"""

import argparse
import json
import subprocess
import sys

from tests.engine.differential.compare import engine_output, shrink
from tests.engine.differential.compare import velocity_output as java_output
from tests.engine.ftl.generator import Generator


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first template")
    parser.add_argument("--show", type=int, default=10, help="disagreements to shrink and print")
    parser.add_argument("command", nargs="+")
    options = parser.parse_args()
    wrong, rendered = [], 0
    with subprocess.Popen(
        options.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
    ) as oracle:
        for seed in range(options.seed, options.seed + options.count):
            case = Generator(seed).case()
            expected = java_output(oracle, case)
            rendered += expected is not None
            if engine_output(case) == expected:
                continue
            wrong.append(seed)
            if len(wrong) <= options.show:
                case = shrink(oracle, case)
                answers = {"freemarker": java_output(oracle, case), "engine": engine_output(case)}
                print(json.dumps({"seed": seed, **case, **answers}, ensure_ascii=False), flush=True)
    print(f"{options.count - len(wrong)} of {options.count} agree; FreeMarker rendered {rendered}")
    return 1 if len(wrong) * 100 > options.count else 0


if __name__ == "__main__":
    sys.exit(main())
