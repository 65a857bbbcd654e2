"""Processor time of the elastic analysis and the history, as multiples of one collapse analysis."""

import time
from dataclasses import replace

import limitframe
from limitframe import Brief, design, elastic, history


def seconds(function, frame):
    start = time.process_time()
    result = function(frame)
    return time.process_time() - start, result


print("members  events  collapse (s)  elastic / collapse  history / collapse")
for storeys, bays in ((3, 2), (11, 4), (30, 9)):
    frame = limitframe.multi_storey(
        [3.5] * storeys,
        [6 + 0.1 * bay for bay in range(bays)],
        mp=100,
        udl=15,
        wind=15,
    )
    # The lightest design is the hardest case, as it yields nearly everywhere.
    frame = design(replace(frame, design=Brief(min_mp=20))).frame
    proof = min(seconds(limitframe.collapse, frame)[0] for _ in range(3))
    linear = min(seconds(elastic, frame)[0] for _ in range(3))
    path, result = seconds(history, frame)
    sizes = f"{len(frame.members):7}  {len(result.events):6}"
    print(f"{sizes}  {proof:12.3f}  {linear / proof:18.2f}  {path / proof:18.0f}")
