"""Checks gramlab on each corpus file against what other tools reported in the manifest.

    corpus_against_manifest.py GRAMLAB CORPUS

Exits 1 on a mismatch.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

GRAMLAB, CORPUS = sys.argv[1], Path(sys.argv[2])
SIMPLIFY = "empty,unit,useless,inaccessible"
# Splitting first keeps `empty` small on grammars with many optional parts.
SAFE_SIMPLIFY = "binarize," + SIMPLIFY
# Rules at the start and after each of the paper's four passes.
STEP_COUNTS = {
    "plain/c11.cfg": [286, 287, 1370, 1370, 1327],
    "plain/postgresql.cfg": [3401, 7719, 101153, 101153, 88330],
    "nltk/commandtalk.cfg": [28851, 28852, 198794, 198314, 129005],
}
tally = {"passed": 0, "failed": 0}


def expect(file, what, found, wanted):
    tally["passed" if found == wanted else "failed"] += 1
    if found != wanted:
        print(f"{file}: {what}: found {str(found)[:300]}, wanted {str(wanted)[:300]}")


def run(*arguments):
    return subprocess.run([GRAMLAB, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=600)


def ask(*arguments):
    result = run(*arguments)
    if result.returncode > 1:
        raise RuntimeError(result.stderr[-500:])
    return json.loads(result.stdout)


def start_option(expected):
    return ["--start", expected["start_used"]] if "start_used" in expected else []


def test(grammar, texts, *options):
    with tempfile.TemporaryDirectory() as folder:
        inputs = []
        for number, text in enumerate(texts):
            Path(folder, str(number)).write_bytes(text.encode())
            inputs += ["--input", Path(folder, str(number))]
        return ask("test", grammar, "--json", *options, *inputs)["sentences"]


def check_counts(file, expected, report, rules):
    heads = {rule["lhs"] for rule in rules}
    terminals = {symbol["t"] for rule in rules for symbol in rule["rhs"] if "t" in symbol}
    empty_rules = sum(not rule["rhs"] for rule in rules)
    found = {
        "start": report["start"],
        **dict.fromkeys(["rules", "distinct_rules", "distinct_productions", "productions"], report["rules"]),
        **dict.fromkeys(["nonterminals", "nonterminals_with_rules"], len(heads)),
        **dict.fromkeys(["terminals", "terminals_used"], len(terminals)),
        **dict.fromkeys(["empty_rules", "empty_productions"], empty_rules),
        "nonterminals_without_rules": len(report["undefined"]),
        "useless_nonterminals": report["useless"],
    }
    listed = {
        "productions": [[rule["lhs"], *(s.get("t") or s.get("n") for s in rule["rhs"])] for rule in rules],
        "nonterminals": heads,
        "terminals": terminals,
        "nullable": report["nullable"],
        "unreachable": report["inaccessible"],
        "unrealizable": report["useless"],
        "non_generating": report["useless"],
    }
    for field, wanted in {**expected, **expected.get("analysis", {})}.items():
        if isinstance(wanted, list) and field in listed:
            expect(file, field, sorted(listed[field]), sorted(wanted))
        elif field in found:
            expect(file, field, found[field], wanted)


def check_grammar(file, expected):
    path, start = CORPUS / file, start_option(expected)
    report = ask("check", path, "--json", *start)
    check_counts(file, expected, report, ask("convert", path, "--to", "json", *start)["rules"])
    if "analysis" in expected:
        rules = ask("simplify", path, "--passes", "useless,inaccessible", "--to", "json")["rules"]
        wanted = [expected["analysis"][f"{what}_after_removing_useless"] for what in ("rules", "nonterminals")]
        expect(file, "after removing useless", [len(rules), len({rule["lhs"] for rule in rules})], wanted)
    if file in STEP_COUNTS:
        steps = [step["rules"] for step in ask("diff", path, "--json")["steps"]]
        expect(file, "rules after each pass", [report["rules"], *steps], STEP_COUNTS[file])
    for field, verdict in (("accepted", True), ("rejected", False)):
        for entry in test(path, expected[field], "--passes", SAFE_SIMPLIFY, *start) if field in expected else []:
            expect(file, repr(entry["text"]), [entry["before"], entry["after"]], [verdict, verdict])


def check_conversions(file, expected):
    """A grammar of characters keeps its verdicts in each format that can hold it."""
    wanted = [True] * len(expected["accepted"]) + [False] * len(expected["rejected"])
    for target in ("plain", "json", "abnf", "ebnf", "gbnf", "lark"):
        with tempfile.TemporaryDirectory() as folder:
            written = Path(folder, "grammar")
            run("convert", CORPUS / file, "--to", target, "-o", written, *start_option(expected))
            answers = test(written, expected["accepted"] + expected["rejected"])
        expect(file, f"verdicts as {target}", [answer["before"] for answer in answers], wanted)


def check_entry(entry):
    file, expected, role = entry["file"], entry["expected"], entry.get("role")
    if role == "sentences":
        cases = expected["sentences"]
        answers = test(CORPUS / entry["grammar"], [case["text"] for case in cases], "--passes", SIMPLIFY, "--derivation")
        for case, answer in zip(cases, answers, strict=True):
            found = [answer["before"], answer["after"], int(answer.get("before_trees", 0))]
            expect(file, case["text"], found, [case["accept"], case["accept"], case["parses"]])
    elif role == "input":
        options = ["--input", CORPUS / file, "--passes", SAFE_SIMPLIFY, *start_option(expected)]
        answer = ask("test", CORPUS / entry["grammar"], "--json", *options)["sentences"][0]
        expect(file, "verdict", [answer["before"], answer["after"]], [expected["accept"]] * 2)
    elif entry["format"] == "textbook":
        result = run("check", CORPUS / file)
        has_place = re.search(r":\d+:\d+: error: ", result.stderr) is not None
        expect(file, "read, or refused with a place", result.returncode < 2 or has_place, True)
    else:
        check_grammar(file, expected)
        if entry["format"] in ("abnf", "gbnf"):
            check_conversions(file, expected)


for entry in json.loads((CORPUS / "manifest.json").read_text(encoding="utf-8")):
    try:
        check_entry(entry)
    except RuntimeError as error:
        expect(entry["file"], "opening", str(error), "no error")
print(f"corpus: {tally['passed']} passed, {tally['failed']} failed")
sys.exit(tally["failed"] > 0)
