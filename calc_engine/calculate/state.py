"""One state of loading, as it stands: where she floats, her curve and her intact criteria."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

from calc_engine.advice import Advice
from calc_engine.calculate.condition_result import ConditionResult, MarkReading, TankLine, WeightLine
from calc_engine.calculate.curves import curve_line, curve_table, opening_lines, side_result
from calc_engine.calculate.liquid_notes import in_doubt, leaking, settling_warnings, spill_warnings
from calc_engine.errors import FloatingStatus, InputError, NoEquilibriumError
from calc_engine.model import Condition, Vessel
from calc_engine.rules.criterion import verdict_of
from calc_engine.rules.intact.assessment import assess, load_with_allowances
from calc_engine.ship import Ship
from calc_engine.statics.free_surface import TankLoad
from calc_engine.statics.hydrostatics import Hydrostatics
from calc_engine.statics.loading import Loading
from calc_engine.statics.plumbing import leaks, suppositions, unsaid
from calc_engine.statics.soundings import sounding_at_level
from calc_engine.statics.stability import GREATEST_HEEL, NO_LIST, Stability
from calc_engine.wording import first_few

DEFAULT_HEELS = (*range(0, 61, 5), 70, 80, 90)
# Draughts are read to the centimetre.
LOAD_LINE_TOLERANCE = 0.005
# "Small in relation to the metacentric height" (LL61 2) has no figure; this is where a warning starts.
SMALL_SHARE_OF_GM = 0.05

NO_TOPSIDES = "The hull's file stops at the waterline, so no GZ curve is possible. Import the hull up to the deck."


def calculate_state(ship: Ship, condition: Condition, heels: Sequence[float] | None) -> ConditionResult:
    """The condition as it stands, without the stages of its transfer."""
    result = _calculate_as_taken(ship, condition, heels)
    others = []
    for supposed in suppositions(ship, condition):
        try:
            others.append(_calculate_as_taken(ship, supposed, ()))
        except InputError as error:
            reason = f"{error.problems[0].message}."
            others.append(
                replace(result, name=supposed.name, verdict="not_evaluated", reason=reason, gm_fluid=None, criteria=[])
            )
    result = in_doubt(result, others, *unsaid(ship, condition)) if others else result
    return leaking(result, leaks(ship, condition))


def _calculate_as_taken(ship: Ship, condition: Condition, heels: Sequence[float] | None) -> ConditionResult:
    loading = load_with_allowances(ship, condition)
    try:
        stability = Stability(loading)
        upright = stability.hydrostatics
    except NoEquilibriumError as error:
        return _not_afloat(_weighed(loading, condition, 0.0), error)
    result = replace(
        _weighed(loading, condition, stability.upright.trim_angle),
        hydrostatics=upright,
        gm_solid=stability.gm_solid,
        gm_fluid=stability.gm_fluid,
    )
    try:
        result = _at_rest(result, stability)
    except NoEquilibriumError as error:
        result = _not_afloat(result, error)
    if ship.wetted_only:
        return replace(result, verdict="not_evaluated", reason=NO_TOPSIDES, warnings=[*ship.warnings, NO_TOPSIDES])
    result = _heeled(result, stability, heels)
    assessment = assess(stability, condition)
    statuses: list[str] = [criterion.status for criterion in assessment.criteria]
    if result.status != "afloat":
        statuses.append(result.verdict)
    elif flooding := _flooding_at_rest(result):
        # Criteria that ask only for GM would not notice.
        statuses.append("fail")
        result = replace(result, reason=flooding)
    return replace(
        result,
        criteria=assessment.criteria,
        details=assessment.details,
        verdict=verdict_of(statuses),
        warnings=[*ship.warnings, *_warnings(result, stability), *assessment.warnings],
    )


def _flooding_at_rest(result: ConditionResult) -> str:
    for opening in result.openings:
        if opening.kind == "unprotected" and opening.freeboard is not None and opening.freeboard <= 0:
            return f"She floods at rest through the unprotected opening '{opening.name}'."
    return ""


def _weighed(loading: Loading, condition: Condition, trim_angle: float) -> ConditionResult:
    total, moment = loading.total, loading.free_surface_moment(trim_angle)
    return ConditionResult(
        name=condition.name,
        status="afloat",
        verdict="not_evaluated",
        free_surface=condition.free_surface,
        water_density=loading.water_density,
        displacement=total.mass,
        deadweight=total.mass - loading.weights[0].mass,
        lcg=total.centre[0],
        tcg=total.centre[1],
        vcg=total.centre[2],
        weights=[WeightLine(w.name, w.mass, *w.centre, w.free_surface_moment) for w in loading.weights],
        tanks=[_tank_line(tank, trim_angle) for tank in loading.tanks],
        free_surface_moment=moment,
        free_surface_correction=moment / total.mass,
        warnings=[*loading.ship.warnings, *settling_warnings(loading)],
    )


def _tank_line(tank: TankLoad, trim_angle: float) -> TankLine:
    held = tank.contents
    return TankLine(
        held.name,
        held.mass,
        *held.centre,
        free_surface_moment=tank.upright_moment(trim_angle),
        content=held.compartment.tank.content,
        density=held.density,
        percent=100 * held.fraction,
        volume=held.volume,
        sounding=sounding_at_level(held.compartment, held.liquid.plane.offset),
        level=held.liquid.plane.offset,
        rule=tank.rule,
        rule_text=tank.rule_text,
    )


def _not_afloat(result: ConditionResult, error: NoEquilibriumError) -> ConditionResult:
    return replace(
        result,
        status=cast(FloatingStatus, error.status),
        reason=error.reason,
        verdict="not_evaluated" if error.status == "not_converged" else "fail",
        side="port" if result.tcg > 1e-6 else "starboard",
    )


def _at_rest(result: ConditionResult, stability: Stability) -> ConditionResult:
    vessel, plane = stability.vessel, stability.equilibrium.waterplane
    aft, forward = plane.z_at(0.0), plane.z_at(vessel.length_bp)
    return replace(
        result,
        heel=plane.heel,
        loll=stability.curve.upright.slope < 0 and abs(plane.heel) > NO_LIST,
        side="port" if plane.heel < -NO_LIST else "starboard",
        draught_aft=aft,
        draught_fwd=forward,
        draught_mid=(aft + forward) / 2,
        trim=aft - forward,
        overloaded=overload(vessel, stability.hydrostatics, result.water_density) > LOAD_LINE_TOLERANCE,
        waterplane=plane,
        draught_marks=[MarkReading(m.name, m.x, plane.z_at(m.x) + vessel.keel_thickness) for m in vessel.draught_marks],
    )


def overload(vessel: Vessel, upright: Hydrostatics, water_density: float) -> float:
    """How far the summer load line is under water, less the allowance for water lighter than the vessel's own."""
    if vessel.summer_draught is None:
        return 0.0
    lighter = max(1 - water_density / vessel.water_density, 0.0)
    return upright.draught - vessel.summer_draught - lighter * upright.volume / upright.waterplane_area


def _heeled(result: ConditionResult, stability: Stability, heels: Sequence[float] | None) -> ConditionResult:
    # All of it is drawn, and solving it in one go costs less than a stride at a time.
    for heel in (GREATEST_HEEL, -GREATEST_HEEL):
        stability.curve.reach(heel)
    sides = [side_result(side) for side in stability.sides.values()]
    listed = next(side for side in sides if side.side == result.side)
    if heels is None:
        heels = [-heel if result.side == "port" else heel for heel in DEFAULT_HEELS]
    return replace(
        result,
        sides=sides,
        downflooding_angle=listed.downflooding_angle,
        deck_edge_angle=listed.deck_edge_angle,
        openings=opening_lines(stability, result.waterplane),
        gz=curve_table(stability.curve, heels),
        curve=curve_line(stability.curve, min([-GREATEST_HEEL, *heels]), max([GREATEST_HEEL, *heels])),
    )


def _warnings(result: ConditionResult, stability: Stability) -> Iterator[str]:
    if result.overloaded:
        depth = overload(stability.vessel, stability.hydrostatics, result.water_density)
        yield f"Overloaded: the summer load line is {depth:.3f} m under water."
    if result.loll:
        yield f"She is unstable upright, and lolls to {abs(result.heel or 0.0):.1f}°."
    for opening in result.openings:
        if opening.freeboard is not None and opening.freeboard <= 0:
            yield f"The opening '{opening.name}' is under water at rest."
    if result.waterplane and (result.waterplane.height_of(stability.ship.deck_edge) < 0).any():
        yield "The deck edge is under water at rest."
    flooding = [side for side in result.sides if side.downflooding_angle is not None]
    if not any(opening.kind == "unprotected" for opening in stability.vessel.openings):
        text = "No unprotected opening is defined, so the curve is not limited by downflooding."
        yield Advice(text, text, "openings")
    elif len(flooding) == 1:
        text = f"Openings go under only to {flooding[0].side}. Check that those on the other side are defined."
        yield Advice(text, f"Downflooding limits the curve only to {flooding[0].side}.", "openings")
    yield from _ignored_surfaces(stability)
    if short := stability.loading.understated_surfaces():
        yield Advice(
            f"The free-surface moment entered for {first_few(list(short), 3)} is less than that of the real surface, "
            f"which would take {sum(short.values()):.3f} m more from GM.",
            "A free-surface moment was entered that is less than that of the tank's real surface.",
        )
    yield from settling_warnings(stability.loading)
    yield from spill_warnings(result, stability)


def _ignored_surfaces(stability: Stability) -> Iterator[str]:
    """LL61 2 and 10 let these tanks be left out only while their total effect is small."""
    for rule, words in (("nominally_full", "Tanks at 98% or more"), ("residue", "Residues")):
        tanks = [tank for tank in stability.loading.tanks if tank.rule == rule]
        effect = sum(tank.own_moment(5.0, 0.0) for tank in tanks) / stability.displacement
        if effect > max(SMALL_SHARE_OF_GM * stability.gm_fluid, 0.01):
            yield f"{words} are left out of GM, but their surfaces at 5° would take {effect:.3f} m from it."
