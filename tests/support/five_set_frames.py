"""Seeded frames for the closed form, most of them inside its conditions."""

import random

import numpy as np

from limitframe.sizing.five_sets.builder import five_sets


def random_five_sets(seed):
    rng = random.Random(seed)
    storeys, shortest = rng.randint(2, 6), rng.uniform(3, 6.5)
    heights = [rng.uniform(3.3, 5.5) for _ in range(storeys)]
    spans = [shortest] + [shortest * rng.uniform(1, 2) for _ in range(rng.randint(0, 3))]
    rng.shuffle(spans)
    weights = [rng.uniform(10, 40) for _ in spans]
    floors = [[w * rng.uniform(0.95, 1.05) for w in weights] for _ in range(storeys - 1)]
    shears = np.cumsum([rng.uniform(170, 300) for _ in heights])[::-1]
    lead = rng.uniform(5, 40) * (rng.uniform(0.6, storeys - 0.6) - 0.5 - np.arange(storeys))
    quake, wind = (-np.diff(shears + sign * lead / 2, append=0) for sign in (1, -1))
    if rng.random() < 0.3:
        quake, wind = wind, quake
    gravity = [*floors, [w / 2 for w in weights]]
    return five_sets(
        heights, spans, gravity=gravity, wind=wind, quake=quake, gravity_factor=rng.uniform(1, 2)
    )
