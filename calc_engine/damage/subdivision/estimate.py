"""An estimate of s at every GM, from one outline of the curve: a rise of G takes that rise times sin(heel) off GZ.

It only guides the search for the minimum GM. What the search finds is then calculated in full.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.survival import Assessor
from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.mesh import Floats
from calc_engine.rules.damage.solas_survival import Target
from calc_engine.statics.cubics import compiled
from calc_engine.statics.quick_look import ANGLES, WHOLE, Outline

# Below this the intact criteria govern.
LOWEST_GM = 0.15
RUNGS = 120

_SINES = np.sin(np.radians(ANGLES))


def ladder(condition: InitialCondition) -> Floats:
    """The GMs that are estimated, up to G at half the draught at least. They lie closest where GM is small."""
    highest = max(condition.km - condition.draught / 2, 1.5 * condition.gm, 1.0)
    return (np.linspace(LOWEST_GM**0.5, highest**0.5, RUNGS) ** 2).round(3)


def estimated_s(assessors: Sequence[Assessor], rises: Floats, stages: Sequence[int | None]) -> Floats:
    """A row for each, with that many of her earlier `stages`. It is NaN if she goes down by one end as she heels.

    `rises` of G must run from the greatest to the least.
    """
    s = np.ones((len(assessors), len(rises)))
    sides = _Sides(s, rises)
    for at, assessor in enumerate(assessors):
        try:
            if not sides.add(at, assessor, assessor.system.outlines(WHOLE), assessor.target):
                s[at] = np.nan
        except NoEquilibriumError:
            s[at] = 0.0
    sides.apply()
    for at in np.flatnonzero((s > 0).any(axis=1)).tolist():
        assessor = assessors[at]
        if shares := assessor.shares[: stages[at]]:
            volumes = assessor.flooding.volumes_below(assessor.system.upright.waterplane)
            try:
                for share in shares:
                    sides.add(at, assessor, assessor.stage_system(share, volumes).outlines(), assessor.intermediate)
            except NoEquilibriumError:
                s[at] = 0.0
    sides.apply()
    return s


class _Sides:
    """Gathers what the outlines show, so that the formula for s is worked once for them all."""

    def __init__(self, s: Floats, rises: Floats) -> None:
        self._s, self._rises = s, rises
        self._found: dict[Target, list[tuple[int, Floats]]] = defaultdict(list)

    def add(self, at: int, assessor: Assessor, outlines: Sequence[Outline], target: Target) -> bool:
        """Adds nothing, and says so, unless every heel that matters is solved."""
        points, found = assessor.points(target), []
        limits = target.heels[1], target.range, target.ample_lever
        for outline in outlines:
            for reach in (0.0, WHOLE):
                outline.extend(reach)
                if not outline.solved:
                    return False
                own, heights = np.zeros((3, len(self._rises))), map(outline.lowest, points)
                if _at_rest(outline.levers, *heights, self._rises, self._s[at], limits, own) or outline.reach == WHOLE:
                    break
            found.append((at, own))
        self._found[target] += found
        return True

    def apply(self) -> None:
        """Lower each row of s to the least of its sides."""
        while self._found:
            target, found = self._found.popitem()
            rows, tables = zip(*found, strict=True)
            for at, s in zip(rows, target.s(*np.stack(tables, axis=1)), strict=True):
                np.minimum(self._s[at], s, out=self._s[at])


@compiled
def _at_rest(
    levers: Floats,
    unprotected: Floats,
    kept_dry: Floats,
    rises: Floats,
    s: Floats,
    limits: tuple[float, float, float],
    out: Floats,
) -> bool:
    """After each rise, fill three lines with her heel, her range and the greatest GZ in it. If she is lost, do nothing.

    `unprotected` and `kept_dry` are the heights of the lowest such points, and `s` is what is known so far. `limits`
    are the most heel, and the range and GZ that are ample. Returns whether the levers went far enough.
    """
    upright, step, end = max(levers[0], 0.0), ANGLES[1], len(levers) - 1
    first, enough = 1, True
    for rung in range(len(rises) - 1, -1, -1):
        # With G higher she can only rest further on.
        rise = rises[rung]
        while first < end and not levers[first] - upright - rise * _SINES[first] > 0:
            first += 1
        after = levers[first] - upright - rise * _SINES[first]
        if not after > 0:
            return enough and ANGLES[end] > limits[0]
        short = after / max(after - (levers[first - 1] - upright - rise * _SINES[first - 1]), 1e-12)
        heel, last, greatest = ANGLES[first] - step * short, first, 0.0
        wet = min(kept_dry[first], 1.0) * (1 - short) + min(kept_dry[first - 1], 1.0) * short < 0
        if wet or heel > limits[0] or s[rung] == 0:
            continue
        while last < end and after > 0 and unprotected[last] > 0:
            if greatest >= limits[2] and ANGLES[last] > heel + limits[1] + step:
                break
            last, greatest = last + 1, max(greatest, after)
            after = levers[last] - upright - rise * _SINES[last]
        out[0, rung], out[1, rung], out[2, rung] = heel, ANGLES[last] - step / 2 - heel, greatest
        enough = enough and last < end
    return enough


def exercise_estimate() -> None:
    """Call the compiled function once."""
    _at_rest(ANGLES, ANGLES, ANGLES, np.zeros(1), np.ones(1), (1.0, 1.0, 1.0), np.zeros((3, 1)))
