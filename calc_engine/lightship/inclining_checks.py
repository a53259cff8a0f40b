"""The limits of 2008 IS Code B/8 and annex 1 on how a test is made, and on sister ships."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from calc_engine.lightship.inclining_line import FittedLine
from calc_engine.lightship.waterline import Waterline
from calc_engine.model import Vessel
from calc_engine.model.loading import Weight
from calc_engine.model.measurements import Inclining
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.statics.contents import Contents

ANNEX = "IS Code annex 1"
THIRDS = ("aft", "amidships", "forward")
LEAST_HEEL = Criterion("inclining.least_heel", "IS Code B/8.2", "Heel reached to each side", "°", 1.0)
GREATEST_HEEL = Criterion("inclining.greatest_heel", "IS Code B/8.2", "Greatest heel", "°", 4.0, "at_most")
DEFLECTION = Criterion("inclining.deflection", ANNEX, "Each pendulum's swing to each side", "m", 0.15, unconfirmed=True)
PENDULUMS = Criterion("inclining.pendulums", "IS Code B/8.2", "Pendulums", "no.", 2)
SHIFTS = Criterion("inclining.shifts", ANNEX, "Shifts that were read", "no.", 6)
STRAYS = Criterion("inclining.strays", ANNEX, "Points off the line", "no.", 0, "at_most")
READINGS = Criterion("inclining.waterline", ANNEX, "Waterline readings on each side", "no.", 5)
INITIAL_LIST = Criterion("inclining.initial_list", ANNEX, "Initial list", "°", 0.5, "at_most", unconfirmed=True)
MASS_DEVIATION = Criterion(
    "inclining.mass_deviation", "SOLAS II-1/5", "Deviation of lightship mass", "%", None, "at_most"
)
LCG_DEVIATION = Criterion(
    "inclining.lcg_deviation", "SOLAS II-1/5", "Deviation of LCG, over length", "%", None, "at_most"
)


def waterline_checks(vessel: Vessel, inclining: Inclining, waterline: Waterline) -> Iterator[CriterionResult]:
    """Five freeboards a side, or every draught mark on both sides. A place that is read twice counts once.

    Either way they must lie aft, amidships and forward, or a hog or sag would not show.
    """
    sides = [{reading.x for reading in inclining.waterline if reading.y * side > 0} for side in (1, -1)]
    at_marks = all(reading.draught is not None for reading in inclining.waterline)
    required = max(len({mark.x for mark in vessel.draught_marks}), len(THIRDS)) if at_marks else None
    read = [{THIRDS[min(max(int(3 * x / vessel.length_bp), 0), 2)] for x in places} for places in sides]
    if unread := [third for third in THIRDS if not all(third in thirds for thirds in read)]:
        note = f"Read the waterline on both sides {' and '.join(unread)} too."
        yield READINGS.judge(min(map(len, read)), required, note)
    else:
        yield READINGS.judge(min(map(len, sides)), required)
    if waterline.heel_measured:
        yield INITIAL_LIST.judge(abs(waterline.plane.heel))
    else:
        yield INITIAL_LIST.without_value("not_evaluated", "Read the waterline on both sides.")


def shift_checks(inclining: Inclining, line: FittedLine) -> Iterator[CriterionResult]:
    used = [point for point in line.points if not point.left_out]
    heels = [math.degrees(math.atan(point.tangent)) for point in used]
    swings = np.array([point.tangents for point in used]) * [pendulum.length for pendulum in inclining.pendulums]
    deflection = DEFLECTION.judge(float(min(swings.max(axis=0).min(), -swings.min(axis=0).max())) + 0.0)
    least = LEAST_HEEL.judge(min(max(heels), -min(heels)) + 0.0)
    if least.status == "fail" and deflection.status == "pass":
        note = f"She reached {least.actual:.2f}°. A large ship may heel less if the surveyor agrees."
        least = LEAST_HEEL.without_value("not_evaluated", note)
    yield from (least, GREATEST_HEEL.judge(max(map(abs, heels))), deflection)
    yield PENDULUMS.judge(len(inclining.pendulums))
    yield SHIFTS.judge(len(used) - 1)
    strays = ", ".join(str(point.shift) for point in used if point.stray)
    yield STRAYS.judge(sum(point.stray for point in used), note=f"Repeat or explain shift {strays}." if strays else "")


def deviation_checks(vessel: Vessel, reference: Weight, mass: float, lcg: float) -> Iterator[CriterionResult]:
    """Past these she must be inclined: a cargo ship against her lead sister, a passenger ship against her last test."""
    length, passenger = vessel.rule_length, vessel.is_passenger_ship
    allowed = 2.0 if passenger else float(np.interp(length, (50, 160), (2.0, 1.0)))
    yield MASS_DEVIATION.judge(100 * abs(mass / reference.mass - 1), allowed)
    yield LCG_DEVIATION.judge(100 * abs(lcg - reference.lcg) / length, 1.0 if passenger else 0.5)


def tank_warnings(tanks: Sequence[Contents]) -> Iterator[str]:
    """A surface near the top or the bottom changes its shape as she heels."""
    for tank in tanks:
        if 0 < tank.fraction < 1 and not 0.2 <= tank.fraction <= 0.8:
            yield (
                f"'{tank.name}' is {tank.fraction:.0%} full, so its surface may pocket. The fitted line does not allow "
                "for that; the actual levers do."
            )
