"""The flooding behind the subdivision index, as rounds of batches that any worker can take.

The first round floods every set at the three draughts, and from the same solved heels estimates how s changes with
GM. Each further round calculates a candidate for the minimum GM in full; usually one is enough.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from calc_engine.damage.subdivision.cases import FloodedSet
from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.estimate import RUNGS, estimated_s, ladder
from calc_engine.damage.subdivision.index import (
    Standing,
    attained_index,
    complies,
    partial_indices,
    sets_that_count,
    standing,
)
from calc_engine.damage.subdivision.minimum_gm import Estimate, MinimumGm
from calc_engine.damage.subdivision.plan import Plan
from calc_engine.damage.subdivision.survival import Assessor, Survival, outline_all, survivals
from calc_engine.geometry.mesh import Floats
from calc_engine.progress import Progress, counted, unreported
from calc_engine.rules.damage import solas
from calc_engine.ship import Ship
from calc_engine.ship.memory import remembered
from calc_engine.statics.hydrostatics import Hydrostatics, hydrostatics
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.quick_look import WHOLE
from calc_engine.work import Work, each, piece

# Small batches share out evenly among processes. A job takes several, about a second of work.
SETS_A_BATCH, PASSENGER_SETS_A_BATCH, BATCHES_A_PART = 160, 60, 4
# So many are worked side by side, between two reports of progress.
ABREAST = 40
THOUSANDTHS = 1000
MESSAGE = "Subdivision index"


@dataclass(frozen=True)
class Batch:
    """Some of the sets, with their `places` in the plan, at one draught of one calculation."""

    calculation: int
    round: int
    condition: InitialCondition
    places: list[int]
    sets: list[FloodedSet]
    calculate: bool
    estimate: bool


@dataclass(frozen=True)
class BatchResult:
    """An estimate is s in thousandths at each rung of the ladder, and stops where it no longer changes."""

    calculation: int
    round: int
    draught: str
    places: list[int]
    survivals: list[Survival] = field(default_factory=list)
    estimates: list[list[int]] = field(default_factory=list)


@remembered
def _upright(ship: Ship, draught_and_trim: tuple[float, float]) -> Hydrostatics:
    return hydrostatics(ship, *draught_and_trim)


def flood_batch(ship: Ship, batch: Batch, progress: Progress = unreported) -> BatchResult:
    condition = batch.condition
    loading = LevelLoading(ship, _upright(ship, (condition.draught, condition.trim))).with_kg(condition.kg)
    rises = condition.gm - ladder(condition)
    result = BatchResult(batch.calculation, batch.round, condition.name, batch.places)
    for first in counted(range(0, len(batch.sets), ABREAST), progress, MESSAGE):
        assessors = [Assessor(loading, condition, flooded) for flooded in batch.sets[first : first + ABREAST]]
        outline_all(assessors, WHOLE if batch.estimate else 0.0)
        found = survivals(assessors) if batch.calculate else []
        result.survivals.extend(found)
        if batch.estimate:
            result.estimates.extend(_estimates(assessors, found, rises))
    return result


def _estimates(assessors: list[Assessor], found: list[Survival], rises: Floats) -> list[list[int]]:
    # Earlier stages seldom govern, and then mostly the first of an unsymmetrical flooding.
    stages = [
        None if found and found[at].earlier else 0 if own.flooded.symmetrical else 1 for at, own in enumerate(assessors)
    ]
    s = estimated_s(assessors, rises, stages)
    for at in np.flatnonzero(np.isnan(s[:, 0])):
        s[at] = np.where(rises <= 0, (found[at] if found else assessors[at].survival()).s, 0.0)
    rounded = np.rint(THOUSANDTHS * s).astype(int)
    lengths = np.where(np.diff(rounded) != 0, np.arange(2, RUNGS + 1), 1).max(axis=1)
    return [row[:length].tolist() for row, length in zip(rounded, lengths, strict=True)]


class Floodings:
    """Knows from the results so far what is still to do. Without `search`, the minimum GM is left out."""

    def __init__(self, ship: Ship, plan: Plan, search: bool = True) -> None:
        self.ship, self.plan, self.search = ship, plan, search and not plan.missing
        self._results: dict[tuple[int, int, str], list[BatchResult]] = defaultdict(list)
        self._standings: dict[tuple[int, int], list[Standing]] = {}
        self._estimates: dict[int, tuple[Estimate, list[Floats]]] = {}

    def work(self) -> Work["Floodings"]:
        while batches := [batch for number in range(len(self.plan.calculations)) for batch in self._batches(number)]:
            round = batches[0].round
            until = 0.98 - 0.28 / 4**round if self.search else 0.97
            pieces = [piece(flood_batch, batch) for batch in batches]
            for result in (yield from each(pieces, "Minimum GM" if round else MESSAGE, until, BATCHES_A_PART)):
                self._results[result.calculation, result.round, result.draught].append(result)
        return self

    def survivals(self, number: int, round: int = 0) -> list[list[Survival]]:
        """For each draught, of each set. One that a later round had no need of counts as lost."""
        found = []
        for name in solas.DRAUGHTS:
            own = [Survival(0.0)] * len(self.plan.sets)
            for batch in self._results[number, round, name]:
                for place, survival in zip(batch.places, batch.survivals, strict=True):
                    own[place] = survival
            found.append(own)
        return found

    def standings(self, number: int, round: int = 0) -> list[Standing]:
        """Of a round that is done."""
        if (number, round) not in self._standings:
            pairs = zip(self.plan.calculations[number].conditions, self.survivals(number, round), strict=True)
            self._standings[number, round] = [
                standing(self.plan, condition.draught, [own.s for own in found]) for condition, found in pairs
            ]
        return self._standings[number, round]

    def estimate(self, number: int) -> Estimate:
        return self._estimated(number)[0]

    def minimum_gms(self) -> list[MinimumGm]:
        return [self._minimum_gm(number) for number in range(len(self.plan.calculations))]

    def _estimated(self, number: int) -> tuple[Estimate, list[Floats]]:
        """With the s of each set on each rung, for each draught."""
        if number not in self._estimates:
            plan, calculation = self.plan, self.plan.calculations[number]
            tables = [np.zeros((len(plan.sets), RUNGS)) for _ in solas.DRAUGHTS]
            for name, table in zip(solas.DRAUGHTS, tables, strict=True):
                for batch in self._results[number, 0, name]:
                    table[batch.places] = [row + row[-1:] * (RUNGS - len(row)) for row in batch.estimates]
                table /= THOUSANDTHS
            estimated = [standing(plan, c.draught, s) for c, s in zip(calculation.conditions, tables, strict=True)]
            complied = calculation.in_service and complies(plan, self.standings(number))
            self._estimates[number] = Estimate(plan, calculation.conditions, estimated, complied), tables
        return self._estimates[number]

    def _minimum_gm(self, number: int) -> MinimumGm:
        calculation = self.plan.calculations[number]
        line = partial(
            MinimumGm,
            [condition.draught for condition in calculation.conditions],
            [condition.trim for condition in calculation.conditions],
            solas.TRIM_COVERED * self.ship.vessel.rule_length,
            calculation.in_service,
        )
        if not self.search:
            return line("not_evaluated", [], reason=" ".join(self.plan.missing) or "It was not searched for.")
        if not self.estimate(number).candidates():
            return line("no_kg_passes", [], reason="No GM is enough: the subdivision itself must be improved.")
        gms, _, standings = self._candidate(number)
        if gms and standings:
            return line("found", gms, attained_index(partial_indices(self.plan, standings)))
        return line("not_converged", [], reason="No GM that was tried was enough when calculated in full.")

    def _is_done(self, number: int, round: int) -> bool:
        return bool(self._results[number, round, solas.DRAUGHTS[0]])

    def _candidate(self, number: int) -> tuple[list[float], int, list[Standing]]:
        """The first that has not been found wanting, its round, and its standings if it has been calculated."""
        estimate, own = self.estimate(number), [condition.gm for condition in self.plan.calculations[number].conditions]
        for round, gms in enumerate(estimate.candidates(), 1):
            if gms == own and estimate.own_suffice:
                return gms, 0, self.standings(number)
            if not self._is_done(number, round):
                return gms, round, []
            if complies(self.plan, standings := self.standings(number, round)):
                return gms, round, standings
        return [], 0, []

    def _batches(self, number: int) -> Iterator[Batch]:
        calculation = self.plan.calculations[number]
        if not self._is_done(number, 0):
            for condition in calculation.conditions if calculation.in_service or self.search else ():
                yield from self._split(number, 0, condition, list(range(len(self.plan.sets))))
            return
        gms, round, standings = self._candidate(number) if self.search else ([], 0, [])
        if gms and not standings:
            for condition, gm, table in zip(calculation.conditions, gms, self._estimated(number)[1], strict=True):
                rung = min(int(np.searchsorted(ladder(condition), gm)), RUNGS - 1)
                places = sets_that_count(self.plan, table[:, rung] > 0)
                yield from self._split(number, round, replace(condition, gm=gm, kg=condition.km - gm), places)

    def _split(self, number: int, round: int, condition: InitialCondition, places: list[int]) -> Iterator[Batch]:
        """Dealt out in turn, since neighbouring sets cost much the same."""
        count = max(math.ceil(len(places) / (PASSENGER_SETS_A_BATCH if self.plan.passenger_ship else SETS_A_BATCH)), 1)
        calculate, estimate = round > 0 or self.plan.calculations[number].in_service, self.search and not round
        for own in (places[at::count] for at in range(count)):
            yield Batch(number, round, condition, own, [self.plan.sets[place] for place in own], calculate, estimate)
