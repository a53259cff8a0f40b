"""2008 IS Code A/3.1: the heel of a passenger ship from crowding and from turning."""

from dataclasses import dataclass, replace

from calc_engine.model import Condition
from calc_engine.rules.clause import Clause, MissingInputError
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.intact.heeling import Crowd, HeelingArm, crowd_of, crowding_arm, heel_under, turning_arm
from calc_engine.statics.stability import Side, Stability

CROWDING = Criterion("is2008.crowding_heel", "IS Code A/3.1.1", "Heel from crowding", "°", 10.0, "at_most")
TURNING = Criterion("is2008.turning_heel", "IS Code A/3.1.2", "Heel from turning", "°", 10.0, "at_most")


@dataclass(frozen=True)
class Heeling:
    """The working of one criterion on its worse side. `moment` is in t·m, and `speed` in knots."""

    side: str
    arm: HeelingArm
    moment: float
    heel: float | None
    crowd: Crowd | None = None
    speed: float | None = None


def _judge(criterion: Criterion, side: Side, arm: HeelingArm) -> CriterionResult:
    heel = heel_under(side.curve, arm)
    if heel is None:
        return criterion.without_value("fail", "GZ never reaches the heeling lever.")
    result = criterion.judge(heel)
    if (flooded := side.until_flooded(heel)) < heel:
        note = f"She floods at {flooded:.1f}°, before she comes to rest."
        return criterion.judge(heel, min(flooded, result.required or 0.0), note)
    return result


def _crowding_heel(stability: Stability, condition: Condition) -> CriterionResult:
    def check(side: Side) -> CriterionResult:
        try:
            crowd = crowd_of(stability, condition, side.curve.side)
        except MissingInputError as error:
            return CROWDING.without_value("not_evaluated", str(error))
        return _judge(CROWDING, side, crowding_arm(crowd, stability.displacement))

    if condition.intact.passengers == 0:
        return CROWDING.without_value("not_applicable", "No passengers are on board.")
    crowding = stability.vessel.intact.crowding
    # The density of the crowd is the figure in doubt, and only deck areas use it.
    result = CROWDING.on_worse_side(stability.sides.values(), check)
    return replace(result, unconfirmed=bool(crowding and crowding.areas))


def _turning_heel(stability: Stability, _: Condition) -> CriterionResult:
    arm = turning_arm(stability)
    return TURNING.on_worse_side(stability.sides.values(), lambda side: _judge(TURNING, side, arm))


def passenger_clauses() -> list[Clause]:
    return [Clause(CROWDING, _crowding_heel), Clause(TURNING, _turning_heel)]


def heeling_of(result: CriterionResult, stability: Stability, condition: Condition, side: Side) -> Heeling:
    """The working behind a result of either criterion."""
    if result.id == TURNING.id:
        arm, speed = turning_arm(stability), stability.vessel.service_speed
        return Heeling(side.name, arm, arm.upright * stability.displacement, result.actual, speed=speed)
    crowd = crowd_of(stability, condition, side.curve.side)
    return Heeling(side.name, crowding_arm(crowd, stability.displacement), crowd.moment, result.actual, crowd)
