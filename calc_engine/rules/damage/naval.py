"""US Navy DDS 079-1: stability after damage, under a beam wind."""

import math
from dataclasses import dataclass

import numpy as np

from calc_engine.model import Condition
from calc_engine.model.damage import DamageRule, Location
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.damage.standard import DamageStandard, Extent, Placement, placement
from calc_engine.rules.damage.survival import on_worse_side, openings_clear, openings_criterion
from calc_engine.rules.intact.heeling import HeelingArm
from calc_engine.ship import Ship
from calc_engine.statics.curve import GRAIN
from calc_engine.statics.residual import Flooded, Residual
from calc_engine.statics.windage import windage

TITLE = "Naval criterion, DDS 079-1"
CLAUSE = "DDS 079-1"
HEEL = Criterion("naval.heel", CLAUSE, "Heel at rest, without wind", "°", 15.0, "at_most")
OPENINGS = openings_criterion("naval", CLAUSE, unconfirmed=True)
AREA_RATIO = Criterion("naval.area_ratio", CLAUSE, "Reserve area over roll-back area", "", 1.4, unconfirmed=True)
RESIDUAL_LEVER = Criterion("naval.residual_lever", CLAUSE, "Greatest GZ over the wind", "m", 0.076, unconfirmed=True)
CRITERIA = (HEEL, OPENINGS, AREA_RATIO, RESIDUAL_LEVER)
GREATEST_ANGLE = 45.0
COSINE_POWER = 2
FOOT = 0.3048


def standard(ship: Ship, given: DamageRule) -> DamageStandard:
    length = ship.vessel.length_bp
    location: Location = "anywhere"
    reason = f"She is {length:g} m long, over 300 ft: the damage is 15% of that, as for a combatant."
    if length <= 300 * FOOT:
        location = "two_compartments" if length >= 100 * FOOT else "one_compartment"
        reason = f"She is {length:g} m long, {'from 100 to 300' if length >= 100 * FOOT else 'under 100'} ft."
    where = placement(given, Placement(location, "with_neighbours", reason, unconfirmed=True))
    opening = given.side_length or (0.15 * length if where.location == "anywhere" else None)
    extent = Extent("Side", "side", opening, given.side_penetration, unconfirmed=True)
    spacing = 10 * FOOT + 0.03 * length
    return DamageStandard("naval", TITLE, where, (extent,), spacing, main_bulkheads_only=True, has_stages=False)


@dataclass(frozen=True)
class WindBalance:
    """Angles are towards one side: she rolls back from `steady` to `rolled`, and the reserve ends at `end`."""

    lever: float
    steady: float
    rolled: float
    end: float
    roll_area: float
    reserve_area: float
    residual_lever: float


def missing_data(ship: Ship) -> str:
    vessel = ship.vessel
    needs = {
        "the wind speed": vessel.damage.wind_speed,
        "the roll-back angle": vessel.damage.roll_angle,
        "the windage outlines": vessel.windage,
    }
    missing = [name for name, value in needs.items() if not value]
    return f"Enter {', '.join(missing)}." if missing else ""


def upright_wind_lever(side: Residual, condition: Condition | None) -> float:
    """c·V²·A·z/(1000·Δ), with z from the centre of the side above the damaged waterline to half the draught."""
    ship, waterplane = side.flooded.ship, side.curve.upright.waterplane
    settings, exposed = ship.vessel.damage, windage(ship, waterplane, condition)
    assert exposed is not None and settings.wind_speed is not None
    arm = exposed.height + waterplane.z_at(ship.vessel.length_bp / 2) / 2
    moment = settings.wind_coefficient * settings.wind_speed**2 * exposed.area * arm / 1000
    return moment / side.curve.floating.reference_displacement


def wind_balance(side: Residual, condition: Condition | None) -> WindBalance | None:
    """None if GZ does not reach the wind's lever before 45°, an unprotected opening or the end of its range."""
    curve, upright = side.curve, upright_wind_lever(side, condition)
    wind = HeelingArm(upright, COSINE_POWER)

    def excess(start: float, stop: float) -> float:
        """The area between GZ and the wind's lever."""
        a, b = math.radians(start), math.radians(stop)
        return curve.area(start, stop) - upright * ((b - a) / 2 + (math.sin(2 * b) - math.sin(2 * a)) / 4)

    stop = side.end(max(GREATEST_ANGLE - side.start, 0.0)).angle
    steady = curve.rises_to(wind, side.start, stop)
    if steady is None or steady >= min(stop, GREATEST_ANGLE):
        return None
    second = curve.falls_to(wind, steady, stop)
    end, rolled = stop if second is None else second, steady - (side.flooded.ship.vessel.damage.roll_angle or 0.0)
    angles = np.linspace(steady, end, math.ceil(5 * (end - steady) / GRAIN) + 1)
    residual = float((curve.levers(angles) - wind(angles)).max())
    return WindBalance(upright, steady, rolled, end, -excess(rolled, steady), excess(steady, end), residual)


def judge(flooded: Flooded, condition: Condition | None) -> list[CriterionResult]:
    sides = flooded.sides
    results = [
        on_worse_side(HEEL, sides, lambda side: HEEL.judge(side.heel)),
        on_worse_side(OPENINGS, sides, lambda side: openings_clear(OPENINGS, side)),
    ]
    if missing := missing_data(flooded.ship):
        return [*results, *(criterion.without_value("not_evaluated", missing) for criterion in CRITERIA[2:])]
    return [
        *results,
        on_worse_side(AREA_RATIO, sides, lambda side: _area_ratio(wind_balance(side, condition))),
        on_worse_side(RESIDUAL_LEVER, sides, lambda side: _residual_lever(wind_balance(side, condition))),
    ]


_OVERPOWERED = "GZ does not reach the wind's lever before the curve ends."


def _area_ratio(balance: WindBalance | None) -> CriterionResult:
    if balance is None:
        return AREA_RATIO.judge(0.0, note=_OVERPOWERED)
    if balance.roll_area <= 0:
        return AREA_RATIO.without_value("not_evaluated", "She rolls back into a loll, so the ratio has no meaning.")
    note = f"Reserve {balance.reserve_area:.4f} m·rad to {balance.end:.1f}°, roll-back {balance.roll_area:.4f} m·rad."
    return AREA_RATIO.judge(balance.reserve_area / balance.roll_area, note=note)


def _residual_lever(balance: WindBalance | None) -> CriterionResult:
    return RESIDUAL_LEVER.judge(balance.residual_lever) if balance else RESIDUAL_LEVER.judge(0.0, note=_OVERPOWERED)
