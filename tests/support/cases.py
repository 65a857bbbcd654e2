"""The reference cases of tests/cases, and the examples."""

import json
from pathlib import Path

import limitframe as lf

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text("utf-8"))
EXAMPLES = sorted((ROOT / "examples").glob("*.json"))


def case_document(name):
    return json.loads((CASES / f"{name}.json").read_text("utf-8"))


def case(name):
    return lf.load(CASES / f"{name}.json")
