"""IGC Code, chapter 2: ship survival capability of gas carriers."""

from dataclasses import dataclass

import numpy as np

from calc_engine.model.damage import DamageRule
from calc_engine.rules.damage.ibc import EMERGENCY_POWER
from calc_engine.rules.damage.standard import (
    STILL_CONSIDERED,
    DamageStandard,
    Extent,
    Placement,
    damage_length,
    placement,
    tanker_extents,
)
from calc_engine.rules.damage.survival import Survival
from calc_engine.ship import Ship

TITLE = "IGC Code, chapter 2"
SURVIVAL = Survival("igc", "IGC Code 2.7", (30.0, 30.0), unconfirmed=("area",))
SHALLOW_PENETRATION_1983 = 0.76


@dataclass(frozen=True)
class Edition:
    """A type 3G ship shorter than `small_3g` need not survive the flooding of a machinery space aft."""

    year: int
    small_3g: float
    longest_aft_bottom: float


CODE_1983, CODE_2016 = Edition(1983, 125.0, 5.0), Edition(2016, 80.0, 14.5)


def standard(ship: Ship, given: DamageRule) -> DamageStandard:
    vessel, kind = ship.vessel, ship.vessel.damage.gas_type
    edition = CODE_2016 if vessel.is_built_from(2016, 7) else CODE_1983
    extents = tanker_extents(vessel, given, 2.0, edition.longest_aft_bottom, unconfirmed=("aft",))
    why = f"her keel was laid in {vessel.keel_laid[:4]}" if vessel.keel_laid else "her keel's date is not given"
    assumed = () if kind or given.location else ("No IGC ship type is given, so 1G, the most demanding, is taken.",)
    return DamageStandard(
        "igc",
        TITLE,
        placement(given, _placement(kind or "1G", vessel.rule_length, edition)),
        (*extents, _shallow(ship, edition)),
        damage_length(vessel),
        longest_step=3.0,
        loses_tank_bulkheads=True,
        notes=(f"The {edition.year} Code is taken: {why}.", *assumed, EMERGENCY_POWER),
    )


def _placement(kind: str, length: float, edition: Edition) -> Placement:
    """2.6.1; in the 1983 Code, 2.8.1."""
    ship = f"A type {kind} ship with L of {length:g} m"
    if kind == "1G":
        return Placement("anywhere", "with_neighbours", "A type 1G ship, at any length.")
    if kind == "3G":
        if length >= edition.small_3g:
            return Placement("one_compartment", "with_neighbours", f"{ship}, {edition.small_3g:g} m or more.")
        reason = f"{ship}, under {edition.small_3g:g} m. {STILL_CONSIDERED}"
        return Placement("one_compartment", "never", reason, aft_only=True)
    if length > 150:
        counts = ", counts as type 2G (2.1.2)" if kind == "2PG" else ""
        return Placement("anywhere", "with_neighbours", f"{ship}, over 150 m{counts}.")
    if kind == "2G":
        return Placement("anywhere", "alone", f"{ship}, not over 150 m.")
    return Placement("one_compartment", "with_neighbours", f"{ship}, not over 150 m.")


def protective_distance(volume: float) -> float:
    """The distance "d" of the 2016 Code, 2.4.1, for a cargo tank of that gross volume in m³."""
    return float(np.interp(volume, (1000, 5000, 30_000), (0.8, 1.0, 2.0)))


def _shallow(ship: Ship, edition: Edition) -> Extent:
    """Local damage in the cargo area, which breaches only the bulkheads that her other damage does.

    The largest cargo tank sets its depth. Without cargo tanks it is the deepest, and over her whole length.
    """
    cargo = [tank for tank in ship.tanks.values() if tank.tank.content == "cargo"]
    ends = [x for tank in cargo for x in tank.solid.bounds[:, 0].tolist()]
    distance = protective_distance(max((tank.volume for tank in cargo), default=np.inf))
    return Extent(
        "Shallow side, cargo area",
        "side",
        damage_length(ship.vessel),
        SHALLOW_PENETRATION_1983 if edition is CODE_1983 else distance,
        aft=min(ends, default=None),
        forward=max(ends, default=None),
        unconfirmed=True,
    )
