"""Times NLTK's left-corner chart parser, without building trees.

    nltk_recognise.py GRAMMAR.cfg SENTENCES

Reading the grammar is not timed. Prints {"recognise_seconds", "verdicts"}.
"""

import json
import sys
import time

import nltk

with open(sys.argv[1], encoding="latin-1") as file:
    grammar = nltk.CFG.fromstring(file.read())
with open(sys.argv[2], encoding="utf-8") as file:
    sentences = [line.split() for line in file]
parser = nltk.LeftCornerChartParser(grammar)


def recognises(words):
    try:
        chart = parser.chart_parse(words)
    except ValueError:  # an unknown word
        return False
    return any(chart.select(start=0, end=len(words), lhs=grammar.start(), is_complete=True))


began = time.perf_counter()
verdicts = [recognises(words) for words in sentences]
json.dump({"recognise_seconds": time.perf_counter() - began, "verdicts": verdicts}, sys.stdout)
