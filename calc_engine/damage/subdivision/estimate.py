"""An estimate of s at every GM, from one outline of the curve: a rise of G takes that rise times sin(heel) off GZ.

It only guides the search for the minimum GM. What the search finds is then calculated in full.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.outlines import Outlined
from calc_engine.damage.subdivision.survival import Assessor
from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.mesh import Floats
from calc_engine.rules.damage.solas_survival import Target
from calc_engine.statics.cubics import compiled
from calc_engine.statics.quick_look import ANGLES, Outline

# Below this the intact criteria govern.
LOWEST_GM = 0.15
RUNGS = 120

_SINES = np.sin(np.radians(ANGLES))


def ladder(condition: InitialCondition) -> Floats:
    """The GMs that are estimated, up to G at half the draught at least. They lie closest where GM is small."""
    highest = max(condition.km - condition.draught / 2, 1.5 * condition.gm, 1.0)
    return (np.linspace(LOWEST_GM**0.5, highest**0.5, RUNGS) ** 2).round(3)


def estimated_s(assessor: Assessor, rises: Floats, shares: Sequence[float]) -> Floats | None:
    """After each rise of G, with the earlier stages at `shares`. None if she goes down by one end as she heels."""
    try:
        s = _stage(assessor, assessor.system, assessor.target, rises)
        if s is not None and s.any() and shares:
            volumes = assessor.flooding.volumes_below(assessor.system.upright.waterplane)
            for share in shares:
                earlier = _stage(assessor, assessor.stage_system(share, volumes), assessor.intermediate, rises)
                s = s if earlier is None else np.minimum(s, earlier)
    except NoEquilibriumError:
        return np.zeros_like(rises)
    return s


def _stage(assessor: Assessor, system: Outlined, target: Target, rises: Floats) -> Floats | None:
    if not all(outline.solved for outline in system.outlines):
        return None
    least: Floats = reduce(np.minimum, (_side(assessor, outline, target, rises) for outline in system.outlines))
    return least


def _side(assessor: Assessor, outline: Outline, target: Target, rises: Floats) -> Floats:
    unprotected = outline.lowest(assessor.openings.of("unprotected")[1])
    kept_dry = outline.lowest(assessor.kept_dry(target)[1])
    found = np.zeros((3, len(rises)))
    _at_rest(outline.levers, unprotected, kept_dry, rises, (target.range, target.ample_lever), found)
    return target.s(found[0], found[1], found[2])


@compiled
def _at_rest(
    levers: Floats, unprotected: Floats, kept_dry: Floats, rises: Floats, ample: tuple[float, float], out: Floats
) -> None:
    """After each rise, fill three lines with her heel, her range and the greatest GZ in it. If she is lost, do nothing.

    `unprotected` and `kept_dry` are the heights of the lowest such points. The curve is followed only until
    her range and GZ are `ample`.
    """
    upright, step, end = max(levers[0], 0.0), ANGLES[1], len(ANGLES) - 1
    for rung in range(len(rises)):
        first, before, after = 0, 0.0, levers[0] - upright
        while first < end and not after > 0:
            first += 1
            before, after = after, levers[first] - upright - rises[rung] * _SINES[first]
        short = after / max(after - before, 1e-12)
        if not after > 0 or min(kept_dry[first], 1.0) * (1 - short) + min(kept_dry[first - 1], 1.0) * short < 0:
            continue
        heel, last, greatest = ANGLES[first] - step * short, first, 0.0
        while last < end and after > 0 and unprotected[last] > 0:
            if greatest >= ample[1] and ANGLES[last] > heel + ample[0] + step:
                break
            last, greatest = last + 1, max(greatest, after)
            after = levers[last] - upright - rises[rung] * _SINES[last]
        out[0, rung], out[1, rung], out[2, rung] = heel, ANGLES[last] - step / 2 - heel, greatest


def exercise_estimate() -> None:
    """Call the compiled function once."""
    _at_rest(ANGLES, ANGLES, ANGLES, np.zeros(1), (1.0, 1.0), np.zeros((3, 1)))
