"""The one file that talks to the LP solver.

HiGHS is reached through the extension module inside scipy, which needs numpy only and keeps its
basis between solves. That module is private to scipy, so `scipy.optimize.linprog` stands in when
it cannot be loaded. Callers make their problems dimensionless: the tolerances are absolute.
"""

import importlib.util
import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

import numpy as np

from limitframe.arrays import Floats, Ints

TOLERANCE = 1e-10
_WHOLE = 1e-8
_FEASIBLE = 2  # in HiGHS's numbering of solution states
# Presolve's searches for dependent and parallel rows and columns, which a frame seldom has.
_IDLE_RULES = 1 << 10 | 1 << 11 | 1 << 13
_EXTENSION = "scipy.optimize._highspy._core"


@dataclass(frozen=True)
class Entries:
    """The coefficients of a sparse matrix, each position given once."""

    rows: Ints
    columns: Ints
    values: Floats

    @staticmethod
    def of(*blocks: tuple[Any, Any, Any]) -> "Entries":
        """Gather (rows, columns, values) blocks, each broadcast to one shape, without zeros."""
        spread = [np.broadcast_arrays(*block) for block in blocks]
        rows, columns, values = (np.concatenate([b[i].ravel() for b in spread]) for i in range(3))
        kept = values != 0
        return Entries(rows[kept], columns[kept], values[kept].astype(float))

    def transposed(self) -> "Entries":
        return Entries(self.columns, self.rows, self.values)


@dataclass(frozen=True)
class Optimum:
    """A solution with its duals: reduced costs = cost - matrix.T @ duals."""

    values: Floats
    duals: Floats
    reduced_costs: Floats


@dataclass(frozen=True)
class Search:
    """How far a search over whole numbers got."""

    values: Floats | None
    """The best solution found; None if there is none, or none was found in time."""
    cost: float
    bound: float
    """No solution costs less. Infinite once it is known that there is none."""
    finished: bool
    """Whether the search closed the gap asked for, or showed that there is no solution."""

    @property
    def gap(self) -> float:
        """How much cheaper a solution could still be, relative to this one."""
        if self.values is None:
            return math.inf
        return max(self.cost - self.bound, 0.0) / (abs(self.cost) or 1.0)


@dataclass
class WarmStart:
    """Carries an optimal basis from one program to the next of the same shape."""

    shape: tuple[int, int] = (0, 0)
    basis: Any = None


class LinearProgram(ABC):
    """Minimise cost @ x within bounds on x and on matrix @ x. It may grow between solves."""

    row_count = 0
    column_count = 0

    def add_columns(
        self, cost: Floats, lower: Any, upper: Any, entries: Entries | None = None
    ) -> Ints:
        """Append variables and return their indices. `entries` counts the new columns from 0."""
        count, empty = len(cost), np.zeros(0, dtype=int)
        entries = entries or Entries(empty, empty, np.zeros(0))
        self._add_columns(cost, _filled(lower, count), _filled(upper, count), entries)
        self.column_count += count
        return np.arange(self.column_count - count, self.column_count)

    def add_rows(self, lower: Any, upper: Floats, entries: Entries) -> Ints:
        """Append constraints and return their indices. `entries` counts the new rows from 0."""
        count = len(upper)
        self._add_rows(_filled(lower, count), upper, entries)
        self.row_count += count
        return np.arange(self.row_count - count, self.row_count)

    @abstractmethod
    def bound_rows(self, rows: Ints, lower: Floats | float, upper: Floats | float) -> None:
        """Replace bounds, with one value for all or one for each. So too the next two."""

    @abstractmethod
    def bound_columns(
        self, columns: Ints, lower: Floats | float, upper: Floats | float
    ) -> None: ...

    @abstractmethod
    def set_costs(self, columns: Ints, cost: Floats | float) -> None: ...

    @abstractmethod
    def search(
        self,
        integers: Ints,
        *,
        seconds: float = math.inf,
        gap: float = 0.0,
        start: Floats | None = None,
    ) -> Search:
        """Branch and bound with whole numbers in these columns, for this one call.

        It stops at the relative `gap` or after `seconds`. `start`, a value for every column, is
        a solution to beat: pass the last one back to search in slices.
        """

    @abstractmethod
    def solve(self) -> Optimum | None:
        """The optimum; None if the problem is infeasible or unbounded, or defeats the solver."""

    def solve_from(self, start: WarmStart) -> Optimum | None:
        """`solve`, which starts from the last basis, and leaves its own, where the solver can."""
        return self.solve()

    @abstractmethod
    def _add_columns(
        self, cost: Floats, lower: Floats, upper: Floats, entries: Entries
    ) -> None: ...

    @abstractmethod
    def _add_rows(self, lower: Floats, upper: Floats, entries: Entries) -> None: ...


def new_program() -> LinearProgram:
    extension = _extension()
    return _ScipyProgram() if extension is None else _HighsProgram(extension)


class _HighsProgram(LinearProgram):
    def __init__(self, extension: Any) -> None:
        self._statuses = extension.HighsModelStatus
        self._optimal = self._statuses.kOptimal
        self._new_solution = extension.HighsSolution
        self._highs = extension._Highs()
        for option, value in (
            ("output_flag", False),
            ("solver", "simplex"),
            ("primal_feasibility_tolerance", TOLERANCE),
            ("dual_feasibility_tolerance", TOLERANCE),
            ("small_matrix_value", 1e-12),
            # Devex. Steepest edge would recompute a weight for every row at each re-solve.
            ("simplex_dual_edge_weight_strategy", 1),
            # The callers have scaled already, so the cheapest scaling will do.
            ("simplex_scale_strategy", 4),
            ("presolve_rule_off", _IDLE_RULES),
            ("mip_feasibility_tolerance", _WHOLE),
            ("mip_abs_gap", 0.0),
        ):
            self._highs.setOptionValue(option, value)

    def _add_columns(self, cost: Floats, lower: Floats, upper: Floats, entries: Entries) -> None:
        packed = _by_rows(entries.transposed(), len(cost))
        self._highs.addCols(len(cost), cost, lower, upper, *packed)

    def _add_rows(self, lower: Floats, upper: Floats, entries: Entries) -> None:
        self._highs.addRows(len(lower), lower, upper, *_by_rows(entries, len(lower)))

    def bound_rows(self, rows: Ints, lower: Floats | float, upper: Floats | float) -> None:
        for change in _each(rows, lower, upper):
            self._highs.changeRowBounds(*change)

    def bound_columns(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        for change in _each(columns, lower, upper):
            self._highs.changeColBounds(*change)

    def set_costs(self, columns: Ints, cost: Floats | float) -> None:
        for change in _each(columns, cost):
            self._highs.changeColCost(*change)

    def search(
        self,
        integers: Ints,
        *,
        seconds: float = math.inf,
        gap: float = 0.0,
        start: Floats | None = None,
    ) -> Search:
        highs, which = self._highs, np.unique(integers).astype(np.int32)
        if not self._is_intact():
            return Search(None, math.inf, -math.inf, False)
        highs.changeColsIntegrality(len(which), which, np.ones(len(which), dtype=np.uint8))
        # Asked for the simplex, HiGHS would drop the whole numbers.
        self._set(solver="choose", presolve="choose", time_limit=seconds, mip_rel_gap=gap)
        if start is not None:
            known = self._new_solution()
            known.col_value = start
            highs.setSolution(known)
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        cost = info.objective_function_value
        bound = info.mip_dual_bound if len(which) else cost
        if status == self._statuses.kInfeasible:
            found = Search(None, math.inf, math.inf, True)
        elif info.primal_solution_status == _FEASIBLE:
            values = _rounded(np.array(highs.getSolution().col_value), which)
            found = Search(values, cost, bound, status == self._optimal)
        else:
            found = Search(None, math.inf, -math.inf, False)
        highs.changeColsIntegrality(len(which), which, np.zeros(len(which), dtype=np.uint8))
        self._set(solver="simplex", time_limit=math.inf)
        return found

    def _set(self, **options: object) -> None:
        for option, value in options.items():
            self._highs.setOptionValue(option, float(value) if isinstance(value, int) else value)

    def _is_intact(self) -> bool:
        """HiGHS refuses a malformed batch by status alone, which would leave indices astray."""
        highs = self._highs
        return (highs.getNumRow(), highs.getNumCol()) == (self.row_count, self.column_count)

    def solve(self) -> Optimum | None:
        highs = self._highs
        if not self._is_intact():
            return None
        highs.run()
        if highs.getModelStatus() != self._optimal:
            # At these tolerances presolve or a stale basis can mislead it: ask again without.
            highs.clearSolver()
            highs.setOptionValue("presolve", "off")
            highs.run()
            if highs.getModelStatus() != self._optimal:
                return None
        found = highs.getSolution()
        lists = found.col_value, found.row_dual, found.col_dual
        return Optimum(*(np.fromiter(values, float, len(values)) for values in lists))

    def solve_from(self, start: WarmStart) -> Optimum | None:
        shape = self.row_count, self.column_count
        if start.shape == shape:
            self._highs.setBasis(start.basis)
        optimum = self.solve()
        start.shape, start.basis = (shape, self._highs.getBasis()) if optimum else ((0, 0), None)
        return optimum


class _ScipyProgram(LinearProgram):
    def __init__(self) -> None:
        self._cost: Floats = np.zeros(0)
        self._column_bounds: Floats = np.zeros((0, 2))
        self._row_bounds: Floats = np.zeros((0, 2))
        self._blocks: list[tuple[Ints, Ints, Floats]] = []

    def _add_columns(self, cost: Floats, lower: Floats, upper: Floats, entries: Entries) -> None:
        self._cost = np.concatenate([self._cost, cost])
        self._column_bounds = np.vstack([self._column_bounds, np.column_stack([lower, upper])])
        self._blocks.append((entries.rows, entries.columns + self.column_count, entries.values))

    def _add_rows(self, lower: Floats, upper: Floats, entries: Entries) -> None:
        self._row_bounds = np.vstack([self._row_bounds, np.column_stack([lower, upper])])
        self._blocks.append((entries.rows + self.row_count, entries.columns, entries.values))

    def bound_rows(self, rows: Ints, lower: Floats | float, upper: Floats | float) -> None:
        self._row_bounds[rows, 0], self._row_bounds[rows, 1] = lower, upper

    def bound_columns(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        self._column_bounds[columns, 0], self._column_bounds[columns, 1] = lower, upper

    def set_costs(self, columns: Ints, cost: Floats | float) -> None:
        self._cost[columns] = cost

    def search(
        self,
        integers: Ints,
        *,
        seconds: float = math.inf,
        gap: float = 0.0,
        start: Floats | None = None,
    ) -> Search:
        """`milp` takes no starting solution, so `start` is passed over."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        found = milp(
            self._cost,
            integrality=np.isin(np.arange(self.column_count), integers),
            bounds=Bounds(*self._column_bounds.T),
            constraints=LinearConstraint(self._matrix(), *self._row_bounds.T),
            options={"time_limit": float(seconds), "mip_rel_gap": float(gap)},
        )
        if found.x is None:
            infeasible = found.status == 2
            return Search(None, math.inf, math.inf if infeasible else -math.inf, infeasible)
        bound = found.mip_dual_bound if len(integers) else found.fun
        return Search(_rounded(found.x, integers), found.fun, bound, found.status == 0)

    def _matrix(self) -> Any:
        from scipy.sparse import csr_array

        entries = Entries.of(*self._blocks)
        return csr_array(
            (entries.values, (entries.rows, entries.columns)),
            shape=(self.row_count, self.column_count),
        )

    def solve(self) -> Optimum | None:
        from scipy.optimize import linprog
        from scipy.sparse import vstack

        matrix = self._matrix()
        lower, upper = self._row_bounds.T
        equal = np.flatnonzero(lower == upper)
        capped = np.flatnonzero((lower != upper) & np.isfinite(upper))
        floored = np.flatnonzero((lower != upper) & np.isfinite(lower))
        found = linprog(
            self._cost,
            A_ub=vstack([matrix[capped], -matrix[floored]]),
            b_ub=np.concatenate([upper[capped], -lower[floored]]),
            A_eq=matrix[equal],
            b_eq=upper[equal],
            bounds=self._column_bounds,
            method="highs-ds",
            options={
                "primal_feasibility_tolerance": TOLERANCE,
                "dual_feasibility_tolerance": TOLERANCE,
            },
        )
        if found.status != 0:
            return None
        duals = np.zeros(self.row_count)
        duals[equal] = found.eqlin.marginals
        duals[capped] += found.ineqlin.marginals[: len(capped)]
        duals[floored] -= found.ineqlin.marginals[len(capped) :]
        return Optimum(found.x, duals, self._cost - matrix.T @ duals)


@cache
def _extension() -> Any:
    """Load HiGHS without importing scipy.optimize, which takes seconds in a browser."""
    try:
        if _EXTENSION not in sys.modules:
            scipy = importlib.util.find_spec("scipy")
            roots = (scipy and scipy.submodule_search_locations) or []
            folders = [str(Path(root, "optimize", "_highspy")) for root in roots]
            spec = PathFinder.find_spec(_EXTENSION, folders)
            if spec is None or spec.loader is None:
                return None
            module = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            sys.modules[_EXTENSION] = module
    except (ImportError, OSError):
        return None
    needed = ["addCols", "addRows", "changeRowBounds", "changeColBounds", "changeColCost"]
    needed += ["changeColsIntegrality", "getSolution", "setSolution", "getBasis", "setBasis"]
    highs = getattr(sys.modules[_EXTENSION], "_Highs", None)
    return sys.modules[_EXTENSION] if all(hasattr(highs, name) for name in needed) else None


def _filled(bound: Any, count: int) -> Floats:
    return np.full(count, bound, dtype=float)


def _each(indices: Ints, *values: Floats | float) -> Iterator[tuple[Any, ...]]:
    spread = (_filled(value, len(indices)).tolist() for value in values)
    return zip(indices.tolist(), *spread, strict=True)


def _rounded(values: Floats, integers: Ints) -> Floats:
    values[integers] = np.round(values[integers]) + 0.0
    return values


def _by_rows(entries: Entries, row_count: int) -> tuple[int, Ints, Ints, Floats]:
    order = np.argsort(entries.rows, kind="stable")
    starts = np.searchsorted(entries.rows[order], np.arange(row_count))
    columns = entries.columns[order].astype(np.int32)
    return len(order), starts.astype(np.int32), columns, entries.values[order]
