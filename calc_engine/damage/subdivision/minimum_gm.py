"""The least GM at the three draughts that meets SOLAS II-1 (regulation 5-1).

One index cannot fix three GMs. Those of the calculation are scaled together until she just complies, and each is
then lowered as far as it alone can go. A need not rise with GM, so a GM counts for the least that any greater gives.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from calc_engine.damage.subdivision.draughts import InitialCondition, along_draught, trim_apart, within_draughts
from calc_engine.damage.subdivision.estimate import LOWEST_GM, RUNGS, ladder
from calc_engine.damage.subdivision.index import Standing, complies
from calc_engine.damage.subdivision.plan import Plan

# Added to the estimate, one after another, until the full calculation complies.
STEPS = (0.0, 0.03, 0.08, 0.2, 0.5, 1.0)


@dataclass(frozen=True)
class MinimumGm:
    """At the deepest, partial and light draught, for trims within `trims_covered` of `trims`.

    A full calculation at `gms` gave at least `attained_index`.
    """

    draughts: list[float]
    trims: list[float]
    trims_covered: float
    in_service: bool
    status: Literal["found", "no_kg_passes", "not_evaluated", "not_converged"]
    gms: list[float]
    attained_index: float | None = None
    reason: str = ""


class Estimate:
    """The estimated standing on each rung of each draught's ladder. `complied` is the verdict at her own GMs."""

    def __init__(
        self, plan: Plan, conditions: Sequence[InitialCondition], estimated: Sequence[Standing], complied: bool
    ) -> None:
        self._plan, self._own = plan, [condition.gm for condition in conditions]
        self.rungs = [ladder(condition) for condition in conditions]
        self.estimated = estimated
        tables = [np.vstack([found.sides, found.bow, found.side_damage]) for found in estimated]
        self._tables = [np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1] for table in tables]
        just_above = [int(np.searchsorted(rungs, gm)) for rungs, gm in zip(self.rungs, self._own, strict=True)]
        self.own_suffice = complied and self._complies(just_above)

    def candidates(self) -> list[list[float]]:
        """To be calculated in turn; none if no rung is enough. They stop at her own GMs, if those suffice."""
        places = self._least()
        if places is None:
            return []
        least = np.array([rungs[place] for rungs, place in zip(self.rungs, places, strict=True)])
        found = [np.ceil((least + step) * 100 - 1e-6) / 100 for step in STEPS]
        if self.own_suffice:
            found = [*(np.minimum(gms, self._own) for gms in found[:-1]), np.array(self._own)]
        return [list(gms) for gms in dict.fromkeys(tuple(gms.tolist()) for gms in found)]

    def _least(self) -> list[int] | None:
        start = np.maximum(self._own, LOWEST_GM)
        factors = np.unique(np.concatenate([[1.0], *(rungs / gm for rungs, gm in zip(self.rungs, start, strict=True))]))

        def scaled(at: int) -> list[int]:
            pairs = zip(self.rungs, factors[at] * start - 1e-9, strict=True)
            return [min(int(np.searchsorted(rungs, gm)), RUNGS - 1) for rungs, gm in pairs]

        first = bisect_left(range(len(factors)), True, key=lambda at: self._complies(scaled(at)))
        if first == len(factors):
            return None
        places = scaled(first)
        for at in range(len(places)):
            places[at] = self._least_alone(places, at)
        return places

    def _least_alone(self, places: Sequence[int], at: int) -> int:
        return bisect_left(
            range(places[at]), True, key=lambda own: self._complies([*places[:at], own, *places[at + 1 :]])
        )

    def _complies(self, places: Sequence[int]) -> bool:
        columns = [table[:, place] for table, place in zip(self._tables, places, strict=True)]
        return complies(self._plan, [Standing(column[:-2], column[-2], column[-1]) for column in columns])


def line_for(lines: Sequence[MinimumGm], draught: float, trim: float) -> MinimumGm | None:
    """Of the calculations that cover a draught and trim, the most demanding; those made for the conditions first."""

    def rank(line: MinimumGm) -> tuple[bool, float]:
        return line.in_service, along_draught(line.draughts, line.gms, draught) if line.gms else math.inf

    covering = [
        line
        for line in lines
        if within_draughts(line.draughts, draught)
        and trim_apart(line.draughts, line.trims, draught, trim) <= line.trims_covered + 1e-6
    ]
    return max(covering, key=rank, default=None)


def why_uncovered(lines: Sequence[MinimumGm], draught: float, trim: float) -> str:
    deepest, _, light = lines[0].draughts
    if within_draughts(lines[0].draughts, draught):
        return f"No index is calculated within 0.5% L of a trim of {trim:.2f} m. Add it to the further trims."
    return f"The index is calculated only for draughts of {light:.2f} to {deepest:.2f} m."
