"""2008 IS Code A/2.2, the general criteria for the righting lever curve, and the alternative for wide hulls.

Other instruments set other limits on the same quantities, so each function takes its criterion.
"""

from calc_engine.model import Vessel
from calc_engine.rules.clause import Clause, on_each_side
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.statics.stability import Side

AREA_0_30 = Criterion("is2008.area_0_30", "IS Code A/2.2.1", "Area under GZ from 0° to 30°", "m·rad", 0.055)
AREA_0_40 = Criterion("is2008.area_0_40", "IS Code A/2.2.1", "Area from 0° to 40° or downflooding", "m·rad", 0.09)
AREA_30_40 = Criterion("is2008.area_30_40", "IS Code A/2.2.1", "Area from 30° to 40° or downflooding", "m·rad", 0.03)
GZ_30 = Criterion("is2008.gz_30", "IS Code A/2.2.2", "GZ at 30° or more", "m", 0.2)
ANGLE_OF_MAXIMUM = Criterion("is2008.angle_of_max_gz", "IS Code A/2.2.3", "Heel of maximum GZ", "°", 25.0)
GM = Criterion("is2008.gm", "IS Code A/2.2.4", "Initial GM, corrected for free surfaces", "m", 0.15)

WIDE_ANGLE = Criterion("is2008.wide_angle_of_max_gz", "MSC.1/Circ.1281", "Heel of maximum GZ, wide hull", "°", 15.0)
WIDE_AREA = Criterion("is2008.wide_area_to_max_gz", "MSC.1/Circ.1281", "Area up to maximum GZ or 30°", "m·rad", None)
WIDE_HULL = 2.5


def area_0_30(criterion: Criterion, side: Side) -> CriterionResult:
    return criterion.judge(side.curve.area(0.0, 30.0))


def area_0_40(criterion: Criterion, side: Side) -> CriterionResult:
    return criterion.judge(side.curve.area(0.0, side.until_flooded(40.0)))


def area_30_40(criterion: Criterion, side: Side) -> CriterionResult:
    stop = side.until_flooded(40.0)
    if stop <= 30:
        return criterion.judge(0.0, note=f"She floods at {stop:.1f}°.")
    return criterion.judge(side.curve.area(30.0, stop))


def gz_30(criterion: Criterion, side: Side) -> CriterionResult:
    if (flooded := side.until_flooded(30.0)) < 30:
        return criterion.judge(0.0, note=f"She floods at {flooded:.1f}°, and has no stability past that.")
    return criterion.judge(side.curve.maximum(30.0, max(side.end, 30.0))[1])


def maximum_gz(criterion: Criterion, side: Side) -> CriterionResult:
    return criterion.judge(side.maximum[1])


def angle_of_maximum(criterion: Criterion, side: Side) -> CriterionResult:
    angle, _ = side.maximum
    return criterion.judge(angle, note="GZ still rises where the curve ends." if 0 < angle == side.end else "")


def area_to_maximum(criterion: Criterion, side: Side) -> CriterionResult:
    """The lower the heel of maximum GZ, the more area is asked: 0.070 m·rad at 15°, and 0.055 m·rad at 30°."""
    stop = min(side.maximum[0], 30.0)
    required = 0.055 + 0.001 * (30.0 - max(stop, 15.0))
    return criterion.judge(side.curve.area(0.0, stop), required, f"Up to {stop:.1f}°.")


def initial_gm(criterion: Criterion) -> Clause:
    return Clause(criterion, lambda stability, _: criterion.judge(stability.gm_fluid))


AREAS_AND_LEVER = ((AREA_0_30, area_0_30), (AREA_0_40, area_0_40), (AREA_30_40, area_30_40), (GZ_30, gz_30))
CURVE = (*AREAS_AND_LEVER, (ANGLE_OF_MAXIMUM, angle_of_maximum))


def curve_clauses() -> list[Clause]:
    """A/2.2.1 to 2.2.3."""
    return [on_each_side(criterion, check) for criterion, check in CURVE]


def general_clauses() -> list[Clause]:
    return [*curve_clauses(), initial_gm(GM)]


def is_wide(vessel: Vessel) -> bool:
    return vessel.breadth >= WIDE_HULL * vessel.depth - 1e-9


def wide_hull_clauses() -> list[Clause]:
    """A/2.2 with its 2.2.3 replaced."""
    checks = (*AREAS_AND_LEVER, (WIDE_ANGLE, angle_of_maximum), (WIDE_AREA, area_to_maximum))
    return [*(on_each_side(criterion, check) for criterion, check in checks), initial_gm(GM)]
