#!/usr/bin/env python3
"""Compares gramlab's LALR(1) states and conflicts with Bison's, on each grammar of corpus/plain.

    lalr_against_bison.py GRAMLAB CORPUS

Exits with 1 on a mismatch, and with 2 if it finds no grammar.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def gramlab_json(binary, *arguments):
    return json.loads(subprocess.run([binary, *arguments], capture_output=True, check=True).stdout)


def as_bison(grammar):
    """The rules alone, under made-up names, so that none means anything to Bison."""
    terminals, nonterminals = {}, {}

    def name(symbol):
        if "t" in symbol:
            return terminals.setdefault(symbol["t"], f"T{len(terminals)}")
        return nonterminals.setdefault(symbol["n"], f"n{len(nonterminals)}")

    start = name({"n": grammar["start"]})
    rules = [
        f"{name({'n': rule['lhs']})}: {' '.join(map(name, rule['rhs'])) or '%empty'};"
        for rule in grammar["rules"]
    ]
    declarations = [f"%token {it}" for it in terminals.values()]
    declarations += [f"%nterm {it}" for it in nonterminals.values()]
    return "\n".join([*declarations, f"%start {start}", "%%", *rules, ""])


def bison_counts(grammar):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(as_bison(grammar))
        command = ["bison", "-Wnone", "--report=state", "g.y"]
        subprocess.run(command, cwd=folder, check=True, env={**os.environ, "LC_ALL": "C"})
        report = Path(folder, "g.output").read_text()
    summaries = "\n".join(re.findall(r"^State \d+ conflicts:.*", report, re.M))

    def total(kind):
        return sum(map(int, re.findall(rf"(\d+) {kind}", summaries)))

    # Bison shifts the end marker into one more state, where gramlab accepts.
    states = len(re.findall(r"^State \d+$", report, re.M)) - 1
    return states, total("shift/reduce"), total("reduce/reduce")


def main():
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    binary, files = sys.argv[1], sorted(Path(sys.argv[2], "plain").glob("*.cfg"))
    if not files:
        print(f"no grammar in {sys.argv[2]}/plain", file=sys.stderr)
        return 2
    mismatches = 0
    print("grammar: (states, shift/reduce, reduce/reduce)")
    for file in files:
        theirs = bison_counts(gramlab_json(binary, "convert", file, "--to", "json"))
        lalr = gramlab_json(binary, "analyze", file, "--json")["classes"]["lalr1"]
        ours = lalr["states"], lalr["shift_reduce"], lalr["reduce_reduce"]
        mismatches += ours != theirs
        print(f"{file.name}: gramlab {ours}, Bison {theirs}", "ok" if ours == theirs else "MISMATCH")
    return 1 if mismatches else 0


if __name__ == "__main__":
    sys.exit(main())
