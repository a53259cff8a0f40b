"""What a condition has to say of joined and overflowing tanks, and its verdict while the model leaves them in doubt."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from calc_engine.advice import Advice
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.kernel import Vector
from calc_engine.model.spaces import Connection
from calc_engine.rules.criterion import CriterionResult
from calc_engine.statics.holes import AIR_PIPE, ON_THE_TANK, Hole, air_pipes, is_near
from calc_engine.statics.loading import Loading
from calc_engine.statics.plumbing import tank_ducts
from calc_engine.statics.stability import Stability
from calc_engine.wording import first_few

# Less than this share of a tank's liquid is not worth a word.
NOTICED = 5e-4
MOST_NAMED = 5
# In degrees. The areas under the curve are counted no further.
PIPES_UNTIL = 40.0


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


def _far_points(loading: Loading) -> Iterator[str]:
    """A slip in one of these would shut a duct or stop a spill, and show nowhere else."""
    ship, wet = loading.ship, {tank.name for tank in loading.tanks if tank.contents.fraction}
    for duct in (*tank_ducts(ship, True), *tank_ducts(ship, None)):
        top = max(ship.tanks[name].solid.bounds[1, 2] for name in duct.spaces)
        if duct.at and duct.at[2] > top + ON_THE_TANK and not wet.isdisjoint(duct.spaces):
            pair = f"'{duct.spaces[0]}' and '{duct.spaces[1]}'"
            yield Advice(
                f"The connection '{duct.name}' is {duct.at[2] - top:.2f} m above both {pair}, so no liquid crosses "
                "until it rises that high. Check that its position (`at`) is the duct's lowest point.",
                f"No liquid is taken to run between {pair} when she is upright.",
            )
    for name, tank in ship.tanks.items():
        top = tank.solid.bounds[1, 2]
        far = [at[2] - top for at in tank.tank.overflow if at[2] > top and not is_near(tank.solid, at, AIR_PIPE)]
        if far and name in wet:
            yield Advice(
                f"An overflow of '{name}' is clear of the tank, {max(far):.2f} m above its top, so nothing spills "
                "there until the liquid rises that high. Check its position.",
                f"'{name}' is taken as closed at its top, up to its overflow.",
            )


def _wet_pipes(stability: Stability) -> Iterator[str]:
    held = {tank.name: tank.contents for tank in stability.loading.tanks}
    reached: list[str] = []
    for name, pipe in air_pipes(stability.ship):
        solid, fraction = held[name].compartment.solid, held[name].fraction
        for side, own in stability.sides.items() if fraction else ():
            with suppress(NoEquilibriumError):
                heel = side * min(own.end, PIPES_UNTIL)
                liquid = solid.filled(min(fraction, 1 - 1e-6) * solid.volume, heel, stability.upright.trim_angle)
                reached += [f"'{pipe.name}'"] if liquid.plane.height_of(pipe.at) < 0 else []
    if reached:
        yield Advice(
            f"As she heels, a tank's liquid rises above {first_few(list(dict.fromkeys(reached)), MOST_NAMED)}. Such an "
            "opening is taken as an air pipe, and nothing spills by it. If it is larger, enter it as an `overflow`."
        )


def spill_warnings(result: ConditionResult, stability: Stability) -> Iterator[str]:
    yield from _far_points(stability.loading)
    yield from _wet_pipes(stability)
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
    result: ConditionResult, others: Sequence[ConditionResult], ducts: list[Connection], holes: list[Hole]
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
        tanks = first_few([f"'{name}'" for name in dict.fromkeys(hole.tank for hole in holes)], MOST_NAMED)
        points = first_few([f"'{name}'" for name in dict.fromkeys(hole.opening.name for hole in holes)], MOST_NAMED)
        asks.append(f"Enter the `overflow` of {tanks}. The figures let it spill through {points}.")
    if stray := [f"'{name}'" for name in dict.fromkeys(h.opening.name for h in holes if not h.opening.space)]:
        asks.append(f"Enter the `space` behind {first_few(stray, MOST_NAMED)}: it may not be a tank.")
    otherwise = " ".join(_outcome(other, result.name) for other in others)
    text = f"{' '.join(asks)} {otherwise}"
    verdicts = {other.verdict for other in others}
    # A hole in a tank does spill. It is only no reason to pass.
    agreed = verdicts == {result.verdict} or (result.verdict == "fail" and not ducts and not stray)
    if agreed:
        return replace(result, warnings=[*result.warnings, Advice(text)])
    return replace(
        result,
        verdict="not_evaluated",
        reason=f"{result.reason} {text}".strip(),
        criteria=[_agreed(criterion, others, result.name) for criterion in result.criteria],
    )


def leak_reason(leaks: Sequence[tuple[str, str]]) -> str:
    ways = first_few([f"from '{tank}' into '{dry}'" for tank, dry in dict.fromkeys(leaks)], MOST_NAMED)
    return (
        f"Liquid can run {ways}, and the figures leave out what a dry space takes. Make that space a tank, or under "
        "Connections enter that the way is closed at sea (`open_at_sea`)."
    )


def leaking(result: ConditionResult, leaks: Sequence[tuple[str, str]]) -> ConditionResult:
    """She cannot pass while liquid may be where it is not followed."""
    if not leaks:
        return result
    if result.verdict == "fail":
        return replace(result, warnings=[*result.warnings, Advice(leak_reason(leaks))])
    return replace(result, verdict="not_evaluated", reason=f"{result.reason} {leak_reason(leaks)}".strip())


def supposing(other: str, name: str) -> str:
    """From the names of a supposition and of its condition."""
    return f"With {other.removeprefix(f'{name}: ')}"


def _outcome(other: ConditionResult, name: str) -> str:
    verdict = {"pass": "she passes", "fail": "she fails"}.get(other.verdict, "she cannot be judged")
    gm = "" if other.gm_fluid is None else f"GM is {other.gm_fluid:.3f} m and "
    return f"{supposing(other.name, name)}, {gm}{verdict}{f': {other.reason}' if other.reason else '.'}"


def _agreed(criterion: CriterionResult, others: Sequence[ConditionResult], name: str) -> CriterionResult:
    for other in others:
        status = next((each.status for each in other.criteria if each.id == criterion.id), "not_evaluated")
        if criterion.status in ("pass", "fail") and status != criterion.status:
            outcome = {"pass": "is met", "fail": "is not met"}.get(status, "cannot be judged")
            note = f"{supposing(other.name, name)} it {outcome}."
            return replace(criterion, status="not_evaluated", margin=None, relative_margin=None, note=note)
    return criterion
