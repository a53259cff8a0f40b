"""An estimate of s at every GM, from one outline of the curve: a rise of G takes that rise times sin(heel) off GZ.

It only guides the search for the minimum GM. What the search finds is then calculated in full.
"""

from collections.abc import Sequence

import numpy as np

from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.outlines import Outlined
from calc_engine.damage.subdivision.survival import Assessor
from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.mesh import Floats
from calc_engine.rules.damage.solas_survival import Target
from calc_engine.statics.quick_look import ANGLES, Outline

# Below this the intact criteria govern.
LOWEST_GM = 0.15
RUNGS = 120

_SINES = np.sin(np.radians(ANGLES))
_PLACES = np.arange(len(ANGLES))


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
    least: Floats = np.min([_side(assessor, outline, target, rises) for outline in system.outlines], axis=0)
    return least


def _side(assessor: Assessor, outline: Outline, target: Target, rises: Floats) -> Floats:
    levers = outline.levers - max(outline.levers[0], 0.0) - rises[:, None] * _SINES
    rungs, righting = np.arange(len(rises)), levers > 0
    righting[:, 0] = False
    first = righting.argmax(axis=1)
    before, after = levers[rungs, first - 1], levers[rungs, first]
    heels = ANGLES[first] - ANGLES[1] * after / np.maximum(after - before, 1e-12)

    def lowest(points: Floats) -> Floats:
        heights: Floats = outline.heights(points).min(axis=0, initial=1.0)
        return heights

    begun = first[:, None] <= _PLACES
    ended = begun & ~(righting & (lowest(assessor.openings.of("unprotected")[1]) > 0))
    ended[:, -1] = True
    last = ended.argmax(axis=1)
    greatest = levers.max(axis=1, where=begun & (last[:, None] > _PLACES), initial=0.0)
    dry = np.interp(heels, ANGLES, lowest(assessor.kept_dry(target)[1])) >= 0
    return np.where((first > 0) & dry, target.s(heels, ANGLES[last] - ANGLES[1] / 2 - heels, greatest), 0.0)
