"""Stability in pitch, which every criterion for heel takes for granted."""

from collections.abc import Iterator

from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.statics.floating import Floating, Position

LONGITUDINAL_GM = Criterion("pitch.gm", "Equilibrium", "Longitudinal GM on an even keel", "m", 0.0)
UNSTABLE = "She is unstable in pitch, and may fall to a large trim by either end."
# In degrees. A ship that rests at less trim than this has not fallen away from an even keel.
SMALL_TRIM = 1.0


def pitch_failures(longitudinal_gm: float) -> Iterator[CriterionResult]:
    """No instrument has this criterion, so it is listed only when she fails it."""
    result = LONGITUDINAL_GM.judge(longitudinal_gm, note=UNSTABLE)
    if result.status == "fail":
        yield result


def damaged_pitch_failures(floating: Floating, rest: Position) -> Iterator[CriterionResult]:
    """Only one of the trims to which she could fall has been judged."""
    if abs(rest.waterplane.trim_angle) > SMALL_TRIM:
        yield from pitch_failures(floating.longitudinal_gm())
