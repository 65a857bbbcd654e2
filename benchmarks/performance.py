"""Measures the figures of docs/performance.md, and prints them as its table.

python benchmarks/performance.py [PART ...] [--rounds N]
"""

import argparse
import importlib
import sys
from pathlib import Path

# The browser is driven by the tests' harness.
sys.path.append(str(Path(__file__).parents[1] / "tests"))

PARTS = {
    "start": ("start", "rows"),
    "plain": ("start", "plain_rows"),
    "slider": ("page", "slider_rows"),
    "memory": ("page", "memory_rows"),
    "size": ("page", "size_rows"),
    "genetic": ("page", "genetic_rows"),
    "failure": ("page", "failure_rows"),
    "office": ("page", "office_rows"),
    "catalogue": ("page", "catalogue_rows"),
    "bare": ("bare", "rows"),
    "pushover": ("pushover", "rows"),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()
    print("| What | Measured |\n|---|---|")
    for part in arguments.parts or PARTS:
        module, function = PARTS[part]
        for row in getattr(importlib.import_module(f"speed.{module}"), function)(arguments.rounds):
            print(row, flush=True)
