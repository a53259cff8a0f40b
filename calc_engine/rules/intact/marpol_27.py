"""MARPOL Annex I regulation 27: the intact stability of oil tankers, with every ballast tank taken as slack."""

from dataclasses import dataclass, replace

from calc_engine.model import Condition
from calc_engine.rules.clause import Clause, shared
from calc_engine.rules.criterion import CriterionResult
from calc_engine.rules.intact.is2008_general import GM, general_clauses, initial_gm
from calc_engine.ship import Ship
from calc_engine.statics.contents import Contents, tank_contents
from calc_engine.statics.free_surface import TankLoad
from calc_engine.statics.hydrostatics import hydrostatics
from calc_engine.statics.joined import shared_loads
from calc_engine.statics.losses import Loss
from calc_engine.statics.plumbing import networks
from calc_engine.statics.stability import Stability
from calc_engine.statics.tank_moments import NOMINALLY_FULL, greatest_inertia, worst_transfer_table

LEAST_DEADWEIGHT = 5000.0
_NO_LOAD = Condition(name="Empty tanks")


@dataclass(frozen=True)
class SlackBallast:
    """`added_moment` is what slack ballast tanks add to the condition's own free-surface moment, in t·m."""

    tanks: int
    added_moment: float
    gm: float


def deadweight_of(ship: Ship) -> float | None:
    vessel = ship.vessel
    if vessel.deadweight is not None or vessel.summer_draught is None or vessel.lightship is None:
        return vessel.deadweight
    bottom, top = ship.hull.bounds[:, 2]
    if bottom < vessel.summer_draught < top:
        return ship.displacement_at(vessel.summer_draught) - vessel.lightship.mass
    # This refuses a draught at which she cannot float.
    return hydrostatics(ship, vessel.summer_draught).displacement - vessel.lightship.mass


def _slack(tank: Contents, method: str) -> TankLoad:
    """Its weight stays as loaded, and its surface is the worst at any level."""
    solid, density = tank.compartment.solid, tank.moulded_density
    moment = density * greatest_inertia(solid, 0.0, NOMINALLY_FULL)[0]
    if method == "inertia":
        return TankLoad(tank, "variable", moment, False, Loss(moment), limits=(0.0, NOMINALLY_FULL))
    table = worst_transfer_table(solid, 0.0, NOMINALLY_FULL, tank.fraction)
    return TankLoad(tank, "variable", moment, False, Loss(table=density * table), limits=(0.0, NOMINALLY_FULL))


def _with_slack_ballast(stability: Stability, condition: Condition) -> Stability | None:
    """None for a ship without ballast tanks. A loading that is one mass, as for limiting KG, gets them too."""
    loading, one_way = stability.loading, len(stability.sides) == 1
    if stability.like:
        like = shared(_with_slack_ballast, stability.like, condition)
        return like and Stability(loading.with_tanks_of(like.loading), like, one_way)
    tanks = {tank.name: tank.alone for tank in loading.tanks}
    ballast = [tank for tank in tank_contents(stability.ship, _NO_LOAD) if tank.compartment.tank.content == "ballast"]
    for empty in ballast:
        own = tanks.get(empty.name)
        slack = _slack(own.contents if own else empty, condition.free_surface)
        if not (own and own.rule == "entered" and own.upright_moment(0.0) > slack.upright_moment(0.0)):
            tanks[empty.name] = slack
    if not ballast:
        return None
    # The k formula has no worst level, so the true moments stand in for it here too.
    method = "inertia" if condition.free_surface == "inertia" else "actual"
    loads = shared_loads(stability.vessel, list(tanks.values()), networks(stability.ship, condition), method)
    return Stability(replace(loading, tanks=tuple(loads)), one_way=one_way)


def slack_stability(stability: Stability, condition: Condition) -> Stability:
    return shared(_with_slack_ballast, stability, condition) or stability


def slack_ballast_of(stability: Stability, condition: Condition) -> SlackBallast:
    slack = slack_stability(stability, condition)
    count = sum(tank.tank.content == "ballast" for tank in stability.ship.tanks.values())
    added = (slack.free_surface_correction - stability.free_surface_correction) * stability.displacement
    return SlackBallast(count, added, slack.gm_fluid)


def _regulation_27(general: Clause, paragraph: str) -> Clause:
    criterion = replace(
        general.criterion,
        id=general.criterion.id.replace("is2008.", "marpol27."),
        clause=f"MARPOL I/{paragraph}",
        title=f"{general.criterion.title.split(',')[0]}, ballast slack",
    )

    def check(stability: Stability, condition: Condition) -> CriterionResult:
        return general.check(slack_stability(stability, condition), condition).under(criterion)

    return Clause(criterion, check)


def marpol_clauses(in_port: bool) -> list[Clause]:
    if in_port:
        return [_regulation_27(initial_gm(GM), "27.1.1")]
    return [_regulation_27(clause, "27.1.2") for clause in general_clauses()]
