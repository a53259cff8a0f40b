"""A lower G does not always help a damaged ship: she lists less, and may then rest where her curve is flat."""

import numpy as np

from calc_engine.damage.assessment import Stage
from calc_engine.geometry.mesh import Floats
from calc_engine.rules.damage.survival import RANGE
from calc_engine.statics.residual import LEVER_STEP, NEARLY_UPRIGHT

# A foreseen area of less than this many times the required one is worth solving.
DOUBTFUL = 1.6
# In metres: the GM with which even a straight curve has the area, and a lever that is only rounding.
SOFT_GM, BALANCED = 0.35, 1e-5
_SPAN, _UPRIGHT, _STEP = round(RANGE / LEVER_STEP), round(NEARLY_UPRIGHT / LEVER_STEP), np.radians(LEVER_STEP)


def doubtful_falls(stage: Stage) -> list[float]:
    """The falls of G, in metres, with which her area would be least, and about each end of the doubtful range.

    A fall adds its sine to GZ. So each lesser angle is her rest for one fall, and one curve gives the area of them all.
    """
    required = next((own.required for own in stage.criteria if own.id.endswith(".area")), None)
    if stage.rest is None or not required or len(levers := stage.rest.levers(RANGE)) <= _UPRIGHT:
        return []
    found = [*_on_the_flat(levers, DOUBTFUL * required), *_nearly_upright(levers)]
    return sorted({max(float(fall), 0.0) for fall in found})


def _on_the_flat(levers: Floats, least_area: float) -> list[float]:
    places = np.arange(1, max(len(levers) - _SPAN, 1))
    angles, areas = _STEP * places, _STEP * (np.cumsum(levers) - levers / 2)
    falls = -levers[places] / np.sin(angles)
    foreseen = areas[places + _SPAN] - areas[places] + falls * (np.cos(angles) - np.cos(angles + _SPAN * _STEP))
    if not (doubtful := (falls > 0) & (foreseen < least_area)).any():
        return []
    fall = falls[np.where(doubtful, foreseen, np.inf).argmin()]
    # If it only grows as G falls, she is at her worst as she is.
    return [0.0] if fall == falls[falls > 0].min() else [falls[doubtful].min(), fall, falls[doubtful].max()]


def _nearly_upright(levers: Floats) -> list[float]:
    """With so little list she is judged to the other side too, of which this curve says nothing."""
    sine = np.sin(_UPRIGHT * _STEP)
    listed, gm = BALANCED < abs(levers[0]) < SOFT_GM * sine, (levers[_UPRIGHT] - levers[0]) / sine
    return [0.0, -levers[_UPRIGHT] / sine] if listed and gm < SOFT_GM else []
