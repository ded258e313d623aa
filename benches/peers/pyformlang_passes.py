"""Times pyformlang's removal of empty rules, unit rules and useless symbols.

    pyformlang_passes.py GRAMMAR.json

The grammar is in gramlab's JSON form. Reading it is not timed. Prints {"seconds", "rules"},
with the distinct rules of the result in that same form.
"""

import json
import sys
import time

from pyformlang.cfg import CFG, Production, Terminal, Variable


# pyformlang takes a terminal and a variable of one name for the same thing, so each gets a prefix.
def symbol(stored):
    return Variable("n" + stored["n"]) if "n" in stored else Terminal("t" + stored["t"])


with open(sys.argv[1], encoding="utf-8") as file:
    source = json.load(file)
rules = {Production(Variable("n" + rule["lhs"]), [symbol(s) for s in rule["rhs"]]) for rule in source["rules"]}
grammar = CFG(start_symbol=Variable("n" + source["start"]), productions=rules)

began = time.perf_counter()
result = grammar.remove_epsilon().eliminate_unit_productions().remove_useless_symbols()
seconds = time.perf_counter() - began

stored = [
    {"lhs": rule.head.value[1:], "rhs": [{s.value[0]: s.value[1:]} for s in rule.body]}
    for rule in set(result.productions)
]
json.dump({"seconds": seconds, "rules": stored}, sys.stdout)
