"""The elastic-plastic design of `service_frames.building` by SLSQP, sharing no code with ours."""

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import minimize

MODULUS, SHAPE, UNIT = 210e6, 1.15, 200.0
ALONG = np.linspace(0, 1, 41)


class Building:
    def __init__(self, document):
        self.document, nodes, members = document, document["nodes"], document["members"]
        self.names, self.service = list(document["sections"]), document["service"]
        self.group = np.array([self.names.index(m["section"]) for m in members.values()])
        index = {name: i for i, name in enumerate(nodes)}
        self.ends = np.array([(index[m["from"]], index[m["to"]]) for m in members.values()])
        chord = np.diff(np.array(list(nodes.values()), float)[self.ends], axis=1)[:, 0]
        self.length, self.beam = np.hypot(*chord.T), chord[:, 1] == 0
        self.free = np.repeat([name not in document["supports"] for name in nodes], 3)
        # Rows: each member's stretch, and its two end rotations from the chord (sagging positive).
        strain = np.zeros((len(members), 3, len(nodes), 3))
        for m, ((i, j), (c, s)) in enumerate(
            zip(self.ends, chord / self.length[:, None], strict=True)
        ):
            turn = np.array([-s, c]) / self.length[m]
            for node, sign in ((i, -1), (j, 1)):
                strain[m, :, node, :2] = sign * np.array([[c, s], turn, -turn])
            strain[m, 1, i, 2], strain[m, 2, j, 2] = -1, 1
        self.strain = strain.reshape(len(members), 3, -1)[:, :, self.free]
        self.loads = []
        for combination in document["combinations"].values():
            nodal, line = np.zeros((len(nodes), 3)), np.zeros(len(members))
            for load in document["loads"]:
                weight = combination["factored"].get(load["case"], 0)
                if "node" in load:
                    nodal[index[load["node"]], 0] += weight * load["fx"]
                else:
                    line[list(members).index(load["member"])] -= weight * load["wy"]
            np.add.at(nodal[:, 1], self.ends, -(line * self.length / 2)[:, None])
            self.loads.append((nodal.ravel()[self.free], line))

    def moments(self, forces, line):
        span = np.outer(line * self.length**2 / 2, ALONG * (1 - ALONG))
        return np.outer(forces[:, 1], 1 - ALONG) + np.outer(forces[:, 2], ALONG) + span

    def service_ratios(self, mp):
        z, length = mp[self.group] / self.service["yield_stress"], self.length
        inertia = (z / np.where(self.beam, 0.58, 0.78)) ** (4 / 3)
        area, ei = np.where(self.beam, 0.58, 0.80) * np.sqrt(inertia), MODULUS * inertia
        k = np.zeros((len(z), 3, 3))
        k[:, 0, 0] = MODULUS * area / length
        k[:, 1:, 1:] = (ei / length)[:, None, None] * np.array([[4, -2], [-2, 4]])
        matrix, ratios = (
            np.einsum("mai,mab,mbj->ij", self.strain, k, self.strain, optimize=True),
            [],
        )
        for nodal, line in self.loads:
            fixed = np.outer(-line * length**2 / 12, [0, 1, 1])
            moves = np.linalg.solve(matrix, nodal - np.einsum("mai,ma->i", self.strain, fixed))
            forces = np.einsum("mab,mb->ma", k, self.strain @ moves) + fixed
            moment = self.moments(forces, line)
            sizes = np.abs([moment[:, 0], moment[:, -1], moment[:, 1:-1].max(axis=1)])
            stress = np.abs(forces[:, 0]) / area + sizes * SHAPE / z
            x = ALONG
            sag = np.outer(forces[:, 1], 2 - x) + np.outer(forces[:, 2], 1 + x)
            sag += np.outer(line * length**2 / 4, 1 + x - x**2)
            sag = (sag * x * (1 - x)).max(axis=1) * length / (6 * ei)
            sway = np.zeros(len(self.free))
            sway[self.free] = moves
            drift = np.abs(np.diff(sway[::3][self.ends])[:, 0]) / length
            ratios += [
                stress.ravel() / self.service["allowable_stress"],
                sag[self.beam] * self.service["deflections"][0]["ratio"],
                drift[~self.beam] * self.service["drifts"][0]["ratio"],
            ]
        return np.concatenate(ratios)

    def collapse_rows(self):
        """(A, b) with A y + b >= 0, for y the sizes and then each load's redundants."""
        balance = self.strain.reshape(-1, self.strain.shape[2]).T
        redundant, factor = null_space(balance), self.document["design"]["factor"]
        wanted = np.zeros((2, len(self.beam), len(ALONG)), dtype=bool)
        wanted[:, :, [0, -1]], wanted[0, self.beam, 10:31] = True, True
        sense, member, _ = np.nonzero(wanted)
        sense, rows, offsets = 1 - 2 * sense, [], []

        def demand(forces, line):
            return sense * np.array([self.moments(forces.reshape(-1, 3), line)] * 2)[wanted]

        for i, (nodal, line) in enumerate(self.loads):
            own = -np.array([demand(state, 0 * line) for state in redundant.T]).T
            blocks = [own * (j == i) for j in range(len(self.loads))]
            rows.append(np.hstack([np.eye(len(self.names))[self.group[member]], *blocks]))
            offsets.append(-factor * demand(np.linalg.pinv(balance) @ nodal, line) / UNIT)
        return np.vstack(rows), np.concatenate(offsets)


def lightest_by_slsqp(document, start=3.0):
    """The least sum of length x Mp, from every Mp at `start` times UNIT."""
    building = Building(document)
    count, (rows, offsets) = len(building.names), building.collapse_rows()
    price = np.zeros(rows.shape[1])
    price[:count] = np.bincount(building.group, building.length)

    def spare(y):
        return 1 - building.service_ratios(UNIT * y[:count])

    def slopes(y):
        steps = 1e-6 * np.eye(len(y))[:count]
        own = np.array([spare(y + step) - spare(y - step) for step in steps]).T / 2e-6
        return np.hstack([own, np.zeros((len(own), len(y) - count))])

    found = minimize(
        lambda y: price @ y / price.sum(),
        start * (price > 0),
        jac=lambda y: price / price.sum(),
        bounds=[(document["design"]["min_mp"] / UNIT if p else None, None) for p in price],
        constraints=[
            {"type": "ineq", "fun": spare, "jac": slopes},
            {"type": "ineq", "fun": lambda y: rows @ y + offsets, "jac": lambda y: rows},
        ],
        method="SLSQP",
        options={"maxiter": 300, "ftol": 1e-8},
    )
    assert found.success, found.message
    return UNIT * price @ found.x
