#!/usr/bin/env python3
"""Checks that the real bison, lark and nltk accept what gramlab writes, and agree on sentences.

usage: writers_against_tools.py GRAMLAB [CORPUS]

Lark and NLTK parse with the grammar that they load. Bison reports the rules that it read, and NLTK
parses with those, since Bison's own parser would settle conflicts and so accept less.
With CORPUS, a folder of grammar files, each tool must also load what is written for each file.
"""

import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import lark
import nltk

NAMES = ["S", "s", "S'", "a b", "<x>", '"q"', "{", "\\", "1st", "α", "start", "error", "NUM", "*/", "%%"]
WORDS = ["a", "b", "if", "NUM", "num", "error", "S", "+", "::=", "%%", "'", '"', "\\", "{", "/*", "é€", '\\"', "\\\\"]
CHARACTERS = "ab0 \n\"'\\/[]^-|é😀"
# A loaded corpus file is not parsed with, so this only bounds the tools' own time.
MAX_CORPUS_RULES = 4000


def random_grammar(rng):
    """A small grammar in gramlab's JSON, with awkward names, and the terminals to test it on."""
    names = rng.sample(NAMES, rng.randint(1, 4))
    by_character = rng.random() < 0.4
    words = []
    # No word is part of another, so that a text can be cut in only one way.
    while not words or any(a in b for a, b in itertools.permutations(words, 2)):
        words = rng.sample(list(CHARACTERS) if by_character else WORDS, 3)
    symbols = [{"t": word} for word in words] + [{"n": name} for name in names]
    if by_character:
        symbols.append({"chars": sorted([ord(c), ord(c)] for c in words[:2])})
    rules = [
        {"lhs": name, "rhs": rng.choices(symbols, k=rng.choice([0, 1, 1, 2, 2, 3]))}
        for name in names
        for _ in range(rng.choice([0, 2, 3, 4]))
    ]
    alphabet = "characters" if by_character else "words"
    return {"version": 1, "alphabet": alphabet, "start": names[0], "rules": rules}, words


def nltk_judge(grammar):
    parser = nltk.EarleyChartParser(grammar)
    known = {symbol for rule in grammar.productions() for symbol in rule.rhs() if isinstance(symbol, str)}

    def accepts(words, _text):
        if not known.issuperset(words):
            return False
        whole = {"start": 0, "end": len(words), "is_complete": True, "lhs": grammar.start()}
        return any(True for _ in parser.chart_parse(list(words)).select(**whole))

    return accepts


def load_nltk(text):
    return nltk_judge(nltk.CFG.fromstring(text))


def load_lark(text):
    parser = lark.Lark(text, parser="earley", ambiguity="forest")

    def accepts(_words, text):
        try:
            parser.parse(text)
            return True
        except lark.UnexpectedInput:
            return False

    return accepts


def load_bison(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, encoding="utf-8")
        done = subprocess.run(["bison", "-Wnone", "--xml=g.xml", "g.y"], cwd=folder, capture_output=True, text=True)
        if done.returncode != 0:
            raise ValueError(done.stderr)
        rules = ElementTree.parse(Path(folder, "g.xml")).findall("grammar/rules/rule")
    nonterminals = {rule.findtext("lhs") for rule in rules}

    def symbol(name):
        if name in nonterminals:
            return nltk.Nonterminal(name)
        if name[0] not in "'\"":
            return name
        return name[1:-1].encode().decode("unicode_escape").encode("latin-1").decode()

    bodies = [(rule.findtext("lhs"), [symbol(s.text) for s in rule.findall("rhs/symbol")]) for rule in rules]
    productions = [nltk.Production(nltk.Nonterminal(lhs), rhs) for lhs, rhs in bodies[1:]]
    return nltk_judge(nltk.CFG(bodies[0][1][0], productions))


TOOLS = {"bison": load_bison, "lark": load_lark, "nltk": load_nltk}


def run(gramlab, *arguments):
    return subprocess.run([gramlab, *map(str, arguments)], capture_output=True, encoding="utf-8")


def load(gramlab, path, tool):
    """The tool's judge for the file, or None where gramlab says that the format cannot hold it."""
    done = run(gramlab, "convert", path, "--to", tool)
    if done.returncode == 2 and re.search("cannot hold|has no classes", done.stderr):
        return None
    if done.returncode != 0:
        raise ValueError(done.stderr)
    try:
        return TOOLS[tool](done.stdout)
    except Exception as error:
        raise ValueError(f"{error}\n{done.stdout[:2000]}") from error


def check_random(gramlab, seed, folder):
    """Yields each tool that agreed, and raises on a disagreement."""
    grammar, words = random_grammar(random.Random(seed))
    path = Path(folder, "grammar.json")
    path.write_text(json.dumps(grammar), encoding="utf-8")
    gap = " " if grammar["alphabet"] == "words" else ""
    sentences = [s for length in range(4) for s in itertools.product(words, repeat=length)]
    tested = run(gramlab, "test", path, "--json", "--", *(gap.join(s) for s in sentences))
    verdicts = [sentence["before"] for sentence in json.loads(tested.stdout)["sentences"]]
    for tool in TOOLS:
        accepts = load(gramlab, path, tool)
        if accepts is None:
            continue
        for sentence, verdict in zip(sentences, verdicts, strict=True):
            if accepts(sentence, gap.join(sentence)) != verdict:
                raise ValueError(f"{tool} disagrees on {sentence}, where gramlab says {verdict}: {grammar}")
        yield tool


def corpus_files(gramlab, corpus):
    for path in sorted(path for path in Path(corpus).rglob("*") if path.is_file()):
        done = run(gramlab, "check", path, "--json")
        if done.returncode in (0, 1) and json.loads(done.stdout)["rules"] <= MAX_CORPUS_RULES:
            yield path


def main(gramlab, corpus=None):
    failures = []
    agreed = dict.fromkeys(TOOLS, 0)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(80):
            try:
                for tool in check_random(gramlab, seed, folder):
                    agreed[tool] += 1
            except ValueError as error:
                failures.append(f"seed {seed}: {error}")
    print("random grammars on which each tool agreed:", agreed)
    failures += [f"{tool} was tried on too few grammars" for tool, count in agreed.items() if count < 25]
    if corpus:
        loaded = dict.fromkeys(TOOLS, 0)
        for path, tool in itertools.product(corpus_files(gramlab, corpus), TOOLS):
            try:
                loaded[tool] += load(gramlab, path, tool) is not None
            except ValueError as error:
                failures.append(f"{path} for {tool}: {error}")
        print("corpus files that each tool loaded:", loaded)
    for failure in failures:
        print("FAILED", failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
