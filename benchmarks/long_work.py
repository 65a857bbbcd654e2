"""Processor time of the history, the failure load and the verdict, each against a yardstick.

python benchmarks/long_work.py history | failure
python benchmarks/long_work.py verdict [--storeys N] [--bays N] [--sections KIND] [--rounds N]
"""

import argparse
import os
import resource
import sys
import time
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.append(str(Path(__file__).parents[1] / "tests"))

from speed.frames import SECTIONS, office

import limitframe as lf
from limitframe.checks.verdict import Analyses, finding_of, verdict_steps
from limitframe.progress import finished
from support.second_order import building


def seconds(function, frame):
    start = time.process_time()
    result = function(frame)
    return time.process_time() - start, result


def history():
    print("| Members | Events | Collapse | History | Ratio |\n|---|---|---|---|---|")
    for storeys, bays in ((3, 2), (11, 4), (30, 9)):
        spans = [6 + 0.1 * bay for bay in range(bays)]
        frame = lf.multi_storey([3.5] * storeys, spans, mp=100, udl=15, wind=15)
        # The lightest design is the hardest case, as it yields nearly everywhere.
        frame = lf.design(replace(frame, design=lf.Brief(min_mp=20))).frame
        proofs, paths = [], []
        for _ in range(3):
            proofs.append(min(seconds(lf.collapse, frame)[0] for _ in range(3)))
            took, result = seconds(lf.history, frame)
            paths.append(took)
        proof, path = median(proofs), median(paths)
        sizes = f"| {len(frame.members)} | {len(result.events)}"
        print(f"{sizes} | {proof * 1e3:.0f} ms | {path:.2f} s | {path / proof:.0f} |", flush=True)


def failure():
    print("| Frame | Members | Events | Failure | Ratio |\n|---|---|---|---|---|")
    sizes = (10, 4), (20, 9), (32, 15)
    rounds = [[seconds(lf.failure, building(*size)) for size in sizes] for _ in range(3)]
    times = [median(took for took, _ in runs) for runs in zip(*rounds, strict=True)]
    for (storeys, bays), took, (_, result) in zip(sizes, times, rounds[0], strict=True):
        counts = f"| {storeys} × {bays} | {len(result.frame.members)} | {len(result.events)}"
        print(f"{counts} | {took:.2f} s | {took / times[0]:.1f} |")


def verdict(storeys, bays, sections, rounds):
    """Beside a collapse load that is at hand, as in the page and in `analyse`."""
    frame = office(storeys, bays, sections)
    collapse, plastic = seconds(lf.collapse, frame)
    judged, gaps = timed_steps(verdict_steps(frame, plastic))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"{len(frame.members)} members, {sections}: {judged.status}.")
    print(f"{finding_of(judged, 'stability').text}\nCollapse {collapse:.1f} s")
    print(f"Verdict {peak} MB, longest step {max(gaps):.2f} s", flush=True)
    analyses = Analyses(frame, plastic)
    finished(analyses.loading())
    following, lowest = seconds(finished, analyses.following())
    governing = lowest.combination
    print(f"On to the lowest peak, {lowest.load_factor:.4f} under {governing}: {following:.1f} s")
    del analyses, lowest
    verdicts, failures = [], []
    for _ in range(rounds):
        verdicts.append(seconds(finished, verdict_steps(replace(frame), plastic))[0])
        failures.append(seconds(partial(lf.failure, combination=governing), replace(frame))[0])
    took, failure = median(verdicts), median(failures)
    print(f"Verdict / failure of that: {took:.2f} s / {failure:.2f} s = {took / failure:.1f}")


def timed_steps(steps):
    """The result, and the time from each report of progress to the next."""
    times = [time.process_time()]

    def timed():
        try:
            while True:
                yield next(steps)
                times.append(time.process_time())
        except StopIteration as stop:
            times.append(time.process_time())
            return stop.value

    return finished(timed()), [after - before for before, after in pairwise(times)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parts = {"history": history, "failure": failure}
    parser.add_argument("part", choices=[*parts, "verdict"])
    parser.add_argument("--storeys", type=int, default=20)
    parser.add_argument("--bays", type=int, default=24)
    parser.add_argument("--sections", choices=SECTIONS, default="numbers")
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    if given.part == "verdict":
        verdict(given.storeys, given.bays, given.sections, given.rounds)
    else:
        parts[given.part]()
