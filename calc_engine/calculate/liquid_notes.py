"""What a condition has to say of joined and overflowing tanks, and its verdict while the model leaves them in doubt."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from calc_engine.advice import Advice
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.kernel import Vector
from calc_engine.model import Opening
from calc_engine.model.spaces import Connection
from calc_engine.rules.criterion import CriterionResult
from calc_engine.statics.loading import Loading
from calc_engine.statics.stability import Stability
from calc_engine.wording import first_few

# Less than this share of a tank's liquid is not worth a word.
NOTICED = 5e-4
MOST_NAMED = 5


def settling_warnings(loading: Loading) -> Iterator[str]:
    """Where the tanks cannot hold what the condition gives them."""
    for network in dict.fromkeys(tank.sharing.network for tank in loading.tanks if tank.sharing):
        tanks = [tank.contents for tank in loading.tanks if tank.name in network.names]
        lost = sum((tank.given - tank.fraction) * tank.compartment.capacity * tank.density for tank in tanks)
        changes = [
            f"'{tank.name}' from {tank.given:.1%} to {tank.fraction:.1%}"
            for tank in tanks
            if abs(tank.given - tank.fraction) > NOTICED
        ]
        if changes and lost > NOTICED * sum(tank.mass for tank in tanks):
            yield f"Filled above the overflow: {lost:,.1f} t runs out, which takes {', '.join(changes)}."
        elif changes:
            yield f"The liquid levels out through the open connection, and takes {', '.join(changes)}."


def spill_warnings(result: ConditionResult, stability: Stability) -> Iterator[str]:
    floating = stability.curve.floating
    if not any(liquid.network.overflows for liquid in floating.piped):
        return
    at_rest = floating.piped_at(result.heel) if result.heel is not None else floating.piped
    for before, after in zip(floating.piped, at_rest, strict=True):
        if (lost := sum(before.volumes) - sum(after.volumes)) > NOTICED * sum(before.volumes):
            names = ", ".join(f"'{name}'" for name in before.network.names)
            yield (
                f"At her trim and heel {lost * before.density:,.1f} t spills from {names}. The draughts are those "
                "after it has gone; the displacement, to which the levers refer, still includes it."
            )
    entered = {opening.space for opening in stability.vessel.openings}
    for name, tank in stability.ship.tanks.items():
        points = () if name in entered else tank.tank.overflow
        if points and (angles := list(_immersions(stability, points))):
            yield Advice(
                f"The overflow of '{name}' goes under at {min(angles):.1f}°, and no sea is taken to come in by it. "
                "Enter it as an opening into that tank too.",
                f"No sea is taken to come in by the overflow of '{name}'.",
            )


def _immersions(stability: Stability, points: Sequence[Vector]) -> Iterator[float]:
    """To each side, within the part of the curve that the criteria count."""
    for side in stability.sides.values():
        with suppress(NoEquilibriumError):
            if found := side.curve.immersion(points, 0.0, side.end):
                yield found[0]


def in_doubt(
    result: ConditionResult, others: Sequence[ConditionResult], ducts: list[Connection], holes: list[Opening]
) -> ConditionResult:
    """The figures stay those of `result`. A verdict, or a criterion's, stands only if the `others` agree with it."""
    asks = []
    if ducts:
        pairs = first_few([f"'{duct.spaces[0]}' and '{duct.spaces[1]}'" for duct in ducts], MOST_NAMED)
        asks.append(
            f"Under Connections, enter whether the duct between {pairs} is open at sea (`open_at_sea`). The figures "
            "take it as closed."
        )
    if holes:
        tanks = first_few([f"'{name}'" for name in dict.fromkeys(hole.space for hole in holes)], MOST_NAMED)
        asks.append(f"Enter the `overflow` of {tanks}. The figures let it spill through its unprotected openings.")
    otherwise = " ".join(_outcome(other, result.name) for other in others)
    text = f"{' '.join(asks)} {otherwise}"
    verdicts = {other.verdict for other in others}
    # A hole in a tank does spill. It is only no reason to pass.
    agreed = verdicts == {result.verdict} or (result.verdict == "fail" and not ducts)
    if agreed:
        return replace(result, warnings=[*result.warnings, Advice(text)])
    return replace(
        result,
        verdict="not_evaluated",
        reason=f"{result.reason} {text}".strip(),
        criteria=[_agreed(criterion, others, result.name) for criterion in result.criteria],
    )


def _supposing(other: ConditionResult, name: str) -> str:
    return f"With {other.name.removeprefix(f'{name}: ')}"


def _outcome(other: ConditionResult, name: str) -> str:
    verdict = {"pass": "she passes", "fail": "she fails"}.get(other.verdict, "she cannot be judged")
    gm = "" if other.gm_fluid is None else f"GM is {other.gm_fluid:.3f} m and "
    return f"{_supposing(other, name)}, {gm}{verdict}{f': {other.reason}' if other.reason else '.'}"


def _agreed(criterion: CriterionResult, others: Sequence[ConditionResult], name: str) -> CriterionResult:
    for other in others:
        status = next((each.status for each in other.criteria if each.id == criterion.id), "not_evaluated")
        if criterion.status in ("pass", "fail") and status != criterion.status:
            outcome = {"pass": "is met", "fail": "is not met"}.get(status, "cannot be judged")
            note = f"{_supposing(other, name)} it {outcome}."
            return replace(criterion, status="not_evaluated", margin=None, relative_margin=None, note=note)
    return criterion
