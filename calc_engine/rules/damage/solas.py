"""SOLAS II-1 regulations 6, 7, 7-3 and 8, as amended by MSC.421(98): the index, permeabilities and criteria."""

import math
from typing import Literal

import numpy as np

from calc_engine.model import Space, Vessel
from calc_engine.rules.criterion import Criterion

DraughtName = Literal["deepest", "partial", "light"]
DRAUGHTS: tuple[DraughtName, ...] = ("deepest", "partial", "light")
WEIGHTS = (0.4, 0.4, 0.2)
# SOLAS II-1/4 asks for the subdivision index of every passenger ship, and of cargo ships from this length.
SHORTEST_CARGO_SHIP = 80.0
# A calculation holds for trims within this share of L.
TRIM_COVERED = 0.005
# Minutes: cross-flooding that counts as instantaneous, and the longest that may be relied on.
AT_ONCE, LONGEST_EQUALISING = 1.0, 10.0
# Regulation 8, by persons on board.
FEW_PERSONS, MANY_PERSONS = 36, 400
BOW_DAMAGE, SIDE_SURVIVAL = 0.08, 0.9

_CARGO = (0.70, 0.80, 0.95)
_PERMEABILITIES = {
    "stores": (0.60,) * 3,
    "machinery": (0.85,) * 3,
    "dry_cargo": _CARGO,
    "container": _CARGO,
    "roro": (0.90, 0.90, 0.95),
    "timber": (0.35, 0.70, 0.95),
    # Round logs leave up to 60% of a stow empty. Part loaded, the hold counts as any other.
    "logs": (0.60, 0.80, 0.95),
}
UNCONFIRMED_USES = ("timber", "logs")
# The years from which the text that is followed applies, and its amendment by MSC.474(102).
EDITION, DRY_AT_EVERY_STAGE = 2020, 2024

INDEX = Criterion("solas.index", "SOLAS II-1/6.1", "Attained index A", "", None)
PARTIAL_INDICES = tuple(
    Criterion(f"solas.index_{name}", "SOLAS II-1/6.1", f"Partial index at the {name} draught", "", None)
    for name in DRAUGHTS
)
BOW = Criterion("solas.bow_damage", "SOLAS II-1/8.1", "Least s, damage within 0.08 L of the bow", "", 1.0)
SIDE = Criterion("solas.side_damage", "SOLAS II-1/8.2", "Least s, minor side damage", "", SIDE_SURVIVAL)
CONDITIONS = Criterion("solas.conditions", "SOLAS II-1/5-1", "Least GM of a condition over the minimum", "m", 0.0)


def persons_on_board(vessel: Vessel) -> int:
    given = vessel.subdivision.persons if vessel.subdivision else None
    return vessel.passengers + vessel.crew if given is None else given


def required_for_cargo(subdivision_length: float) -> float:
    basic = 1 - 128 / (subdivision_length + 152)
    return basic if subdivision_length > 100 else 1 - 1 / (1 + subdivision_length / 100 * basic / (1 - basic))


def required_for_passengers(persons: int) -> float:
    if persons < 400:
        return 0.722
    if persons <= 1350:
        return persons / 7580 + 0.66923
    if persons <= 6000:
        return 0.0369 * math.log(persons + 89.048) + 0.579
    return 1 - (852.5 + 0.03875 * persons) / (persons + 5000)


def partial_share(passenger_ship: bool) -> float:
    """Of R, that each partial index must reach."""
    return 0.9 if passenger_ship else 0.5


def partial_draught(deepest: float, light: float) -> float:
    return light + 0.6 * (deepest - light)


def permeability(space: Space, draught: DraughtName) -> float:
    if space.permeability is not None:
        return space.permeability
    by_draught = _CARGO if _holds_liquid_cargo(space) else _PERMEABILITIES.get(space.effective_use, (0.95,) * 3)
    return by_draught[DRAUGHTS.index(draught)]


def weathertight_dry_at_every_stage(vessel: Vessel) -> bool:
    """Regulation 7-2.5.2 as amended. In other ships a weathertight opening counts only at the final waterline."""
    return vessel.is_passenger_ship and vessel.is_built_from(DRY_AT_EVERY_STAGE)


def may_be_full(space: Space) -> bool:
    """Whether its permeability is 0 or 0.95, whichever is worse."""
    return space.effective_use == "tank" and space.permeability is None and not _holds_liquid_cargo(space)


def _holds_liquid_cargo(space: Space) -> bool:
    return space.effective_use == "tank" and space.tank is not None and space.tank.content == "cargo"


def side_damage(persons: int, length: float, breadth: float) -> tuple[float, float]:
    """Length and penetration of regulation 8.3."""
    counts = (FEW_PERSONS, MANY_PERSONS)
    lengths = [max(share * length, 3.0) for share in (0.015, 0.03)]
    depths = [max(share * breadth, 0.75) for share in (0.05, 0.1)]
    return float(np.interp(persons, counts, lengths)), float(np.interp(persons, counts, depths))
