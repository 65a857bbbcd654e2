"""Processor time and peak memory of each command, in a process of its own under a memory cap.

python benchmarks/size.py [--at SIZE ...] [--seconds S] [NAME ...]
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path

from speed.at_limits import at_limit, of_members, under_loads, uniform

import limitframe as lf
from limitframe import cli
from limitframe.analyses.mechanisms.guessing import guess
from limitframe.analyses.mechanisms.loaded_frame import LoadedFrame
from limitframe.numerics.highs import HighsProgram

CAP = 2 << 30
COMMANDS = {
    "analyse": "analyse",
    "kinematic": "analyse --method kinematic",
    "force": "analyse --method force",
    "storey": "analyse --method storey",
    "combine": "analyse --method combine",
    "genetic": "analyse --method genetic",
    "envelope": "envelope gravity wind",
    "elastic": "elastic",
    "second-order": "elastic --second-order --factor 0.1",
    "stability": "stability",
    "history": "history",
    "shakedown": "shakedown",
    "failure": "failure",
    "whole design": "design",
    "storey design": "design --method storey",
    "elastic-plastic design": "design --method elastic-plastic",
    "catalogue design": "design --method catalogue",
    "guess": "guess",
    "band": "elastic",
    "envelope solves": "envelope gravity wind",
    "load grid": "failure",
    "patterns": "analyse",
}


def size_of(document):
    members = len(document["members"])
    return f"{members:,} members, {members - len(document['nodes']) + 1:,} loops"


def measured(name, document, seconds):
    command, *more = COMMANDS[name].split()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "frame.json")
        file.write_text(json.dumps(document))
        with subprocess.Popen(
            [sys.executable, __file__, "--child", str(seconds), command, file, *more],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        ) as run:
            said = run.stdout.read().splitlines()
            _, status, used = os.wait4(run.pid, 0)
    outcome = "stopped" if os.WIFSIGNALED(status) else said[-1][:150] if status else said[-1]
    return f"{used.ru_utime + used.ru_stime:.1f} s, {used.ru_maxrss // 1024} MB ({outcome})"


def guessed(file):
    """The page's Guess, which is no command: a mechanism in the beam that has the point loads."""
    frame = lf.load(file)
    beam = frame.loads[0].member
    return int(not guess(LoadedFrame.of(frame), [(beam, at) for at in (0, 3, 6)]).trial)


def child(seconds, *words):
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (int(seconds), int(seconds)))
    solve, in_solver = HighsProgram.solve, []

    def timed(program):
        start = time.process_time()
        optimum = solve(program)
        in_solver.append(time.process_time() - start)
        return optimum

    HighsProgram.solve = timed
    with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
        status = guessed(words[1]) if words[0] == "guess" else cli.main(words)
    if not status:
        print(f"LPs {sum(in_solver):.1f} s")
    return status


def main():
    sizes = {
        "usual": lambda name: of_members(70),
        "tenfold": lambda name: of_members(700),
        "limit": at_limit,
        "loads": lambda name: under_loads(20_000),
        "huge": lambda name: uniform(point=60),
        "huge-lines": lambda name: uniform(stiff=False, udl=20),
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(COMMANDS))
    parser.add_argument("--at", action="append", help=f"{', '.join(sizes)}, or a number of members")
    parser.add_argument("--seconds", type=int, default=600)
    arguments = parser.parse_args()
    chosen = arguments.at or ["usual", "tenfold"]
    print(f"| Command | {' | '.join(chosen)} |\n{'|---' * (len(chosen) + 1)}|")
    for name in arguments.names or COMMANDS:
        frames = (sizes[at](name) if at in sizes else of_members(int(at)) for at in chosen)
        cells = (
            f"{size_of(frame)}: {measured(name, frame, arguments.seconds)}" for frame in frames
        )
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    sys.exit(child(*sys.argv[2:]) if sys.argv[1:2] == ["--child"] else main())
