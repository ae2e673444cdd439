"""Compares the engine with Apache Velocity on random templates, and shrinks each disagreement.

    python -m tests.engine.differential.compare --compat 1.7 --count 2000 -- ORACLE COMMAND

The command reads one JSON case a line, and answers each with a line that adds "output" or "error".
"""

import argparse
import json
import re
import subprocess
import sys

from engine import TemplateError
from tests.engine.conformance import CONTEXT, render
from tests.engine.differential.generator import Generator
from tests.engine.differential.idioms import realistic_case

KINDS = {"grammar": lambda seed, legacy: Generator(seed, legacy).case(), "idioms": realistic_case}
# Faults of Velocity itself, which the engine does not copy. See docs/reference/velocity-differences.md.
CRASHES = ("NullPointerException", "MacroOverflowException")
TOKEN = re.compile(r"(?:#@?|\$)?\w+|[ \t]+|.", re.DOTALL)


def velocity_answer(oracle, case):
    config = {"parser.pool.size": 1, **case["config"]}  # Velocity starts much sooner with one parser.
    print(
        json.dumps({**case, "config": config, "context": json.loads(CONTEXT)}), file=oracle.stdin, flush=True
    )
    return json.loads(oracle.stdout.readline())


def velocity_output(oracle, case):
    return velocity_answer(oracle, case).get("output")


def engine_output(case):
    try:
        return render(case)
    except TemplateError:
        return None


def shrink(oracle, case):
    """A smaller case on which the two still disagree, and of which each still renders or still fails."""
    failures = engine_output(case) is None, velocity_output(oracle, case) is None

    def disagrees(smaller):
        ours = engine_output(smaller)
        if (ours is None) != failures[0]:
            return False
        theirs = velocity_output(oracle, smaller)
        return ours != theirs and (theirs is None) == failures[1]

    for key in list(case["config"]):
        smaller = {**case, "config": {name: value for name, value in case["config"].items() if name != key}}
        case = smaller if disagrees(smaller) else case
    template = shorten(case["template"], lambda text: disagrees({**case, "template": text}))
    case = {**case, "template": template}
    case = {**case, "files": {}} if disagrees({**case, "files": {}}) else case
    for name, text in case["files"].items():
        files = dict(case["files"])
        files[name] = shorten(
            text,
            lambda text, name=name, case=case: disagrees({**case, "files": {**case["files"], name: text}}),
        )
        case = {**case, "files": files}
    return case


def shorten(text, still_fails):
    tokens = TOKEN.findall(text)
    for size in (128, 64, 32, 16, 12, 8, 6, 5, 4, 3, 2, 1, 9, 7, 5, 3, 2, 1):
        start = 0
        while start < len(tokens):
            shorter = tokens[:start] + tokens[start + size :]
            if still_fails("".join(shorter)):
                tokens = shorter
            else:
                start += max(size // 4, 1)
    return "".join(tokens)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--compat", choices=("2", "1.7"), default="2")
    parser.add_argument("--kind", choices=KINDS, default="grammar")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first template")
    parser.add_argument("--show", type=int, default=10, help="disagreements to shrink and print")
    parser.add_argument("command", nargs="+")
    options = parser.parse_args()
    wrong = crashed = rendered = 0
    with subprocess.Popen(
        options.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
    ) as oracle:
        for seed in range(options.seed, options.seed + options.count):
            case = KINDS[options.kind](seed, options.compat == "1.7")
            answer = velocity_answer(oracle, case)
            rendered += "output" in answer
            if engine_output(case) == answer.get("output"):
                continue
            if answer.get("error") in CRASHES:
                crashed += 1
            elif (wrong := wrong + 1) <= options.show:
                case = shrink(oracle, case)
                answers = {"velocity": velocity_output(oracle, case), "engine": engine_output(case)}
                print(json.dumps({"seed": seed, **case, **answers}, ensure_ascii=False), flush=True)
    print(f"Velocity rendered {rendered} of {options.count} and refused the rest")
    print(f"{options.count - wrong - crashed} agree, {wrong} differ, and {crashed} crash only Velocity")
    return 1 if wrong * 100 > options.count else 0


if __name__ == "__main__":
    sys.exit(main())
