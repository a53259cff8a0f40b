"""Which instruments apply to a ship, by her type, size, cargo, freeboard and date, beyond those with their own rule."""

from collections.abc import Iterator

from calc_engine.model import Condition, Vessel
from calc_engine.model.subdivision import Subdivision
from calc_engine.rules.compliance import Instrument
from calc_engine.rules.damage.instruments import LONGEST_WITHOUT_FLOODING, applicability, is_probabilistic
from calc_engine.rules.damage.solas import SHORTEST_CARGO_SHIP
from calc_engine.rules.intact.is2008_supply import LONGEST as LONGEST_SUPPLY_VESSEL

# The IS Code and the Load Lines Convention begin here.
SHORTEST_SHIP = 24.0
SHORTEST_FOR_HOLD_FLOODING = 150.0
# SOLAS had an index for cargo ships over this length six years before the shorter ones.
FIRST_INDEX_LENGTH = 100.0
TANKERS = ("oil_tanker", "chemical_tanker", "gas_carrier")


def has_load_line(vessel: Vessel) -> bool:
    """Or a summer draught that the designer has set in its place."""
    return bool(vessel.summer_draught) or (vessel.type not in ("fishing", "naval") and not _is_small(vessel))


def _is_small(vessel: Vessel) -> bool:
    return vessel.rule_length < SHORTEST_SHIP


def _under_solas(vessel: Vessel, *judged: Condition) -> bool:
    """Whether SOLAS II-1, of whatever date, sets her subdivision."""
    return is_probabilistic(vessel, *judged) and (vessel.is_passenger_ship or vessel.rule_length >= SHORTEST_CARGO_SHIP)


def needs_index(vessel: Vessel, *judged: Condition) -> bool:
    """The index as it is calculated here dates from 2009."""
    return _under_solas(vessel, *judged) and vessel.is_built_from(2009)


def takes_index(vessel: Vessel, *judged: Condition) -> bool:
    """Whether she has settings for the index, and is held to it.

    A ship under a deterministic rule may have them for their equalising time alone.
    """
    if vessel.subdivision is None:
        return False
    minutes = vessel.subdivision.equalising_time
    for_the_time = minutes is not None and vessel.subdivision == Subdivision(equalising_time=minutes)
    return not (for_the_time and any(rule.applies for rule in applicability(vessel))) or needs_index(vessel, *judged)


def _older_solas(vessel: Vessel, condition: Condition) -> bool:
    first = (1992, 2) if vessel.rule_length > FIRST_INDEX_LENGTH else (1998, 7)
    applies = vessel.is_passenger_ship or vessel.is_built_from(*first)
    return _under_solas(vessel, condition) and applies and not needs_index(vessel, condition)


def unchecked_instruments(vessel: Vessel, condition: Condition) -> Iterator[Instrument]:
    """Those that apply, or may apply, and that this program cannot check."""

    def not_covered(id: str, title: str, reason: str) -> Instrument:
        return Instrument(id, title, "not_covered", f"{reason} Check it by other means.", unconfirmed=True)

    if vessel.type is None and any(space.tank and space.tank.content == "cargo" for space in vessel.spaces):
        yield Instrument("tanker", "Rules for tankers", "lacking_data", "She has cargo tanks. Enter her type.")
    if not (condition.criteria or vessel.criteria):
        if vessel.type == "naval":
            yield not_covered("naval.intact", "Naval intact criteria", "Enter the navy's as your own criteria.")
        elif _is_small(vessel) and vessel.type not in (None, "other", "fishing"):
            yield not_covered("small_craft", "The flag's rules for small craft", "The IS Code begins at 24 m.")
    if condition.intact.timber and condition.intact.icing:
        reason = "The ice that is added is a fishing vessel's allowance, not that for a timber deck cargo."
        yield not_covered("is2008.timber_icing", "Ice on timber, 2008 IS Code B/6.2", reason)
    if condition.voyage == "in_port":
        return
    if vessel.type in TANKERS and not vessel.freeboard_type and vessel.rule_length > LONGEST_WITHOUT_FLOODING:
        reason = "Enter her freeboard type: regulation 27 applies to type A."
        yield Instrument("freeboard_type", "Damage stability, Load Lines", "lacking_data", reason)
    if _older_solas(vessel, condition):
        reason = f"Her keel was laid in {str(vessel.keel_laid)[:4]}, and the index here is that of 2009 and later."
        yield not_covered("solas.older", "Damage stability, SOLAS II-1 of her date", reason)
    if vessel.type == "offshore_supply" and SHORTEST_SHIP <= vessel.rule_length <= LONGEST_SUPPLY_VESSEL:
        title = "Damage stability of supply vessels, MSC.235(82)"
        yield not_covered("supply.damage", title, "She is a supply vessel of 24 to 100 m.")
    if vessel.type == "roro_passenger" and vessel.eu_service is not False:
        title = "Water on deck, Directive 2003/25/EC"
        unknown = Instrument("stockholm", title, "lacking_data", "Say under Particulars whether she is in EU service.")
        yield not_covered("stockholm", title, "She is in EU service.") if vessel.eu_service else unknown
    loaded = condition.load not in ("ballast", "no_cargo")
    if vessel.type == "bulk_carrier" and vessel.rule_length >= SHORTEST_FOR_HOLD_FLOODING and loaded:
        reason = "She is a bulk carrier of 150 m or more, and this condition is not marked as one without cargo."
        yield not_covered("solas.hold_flooding", "Flooding of a hold, SOLAS XII/4", reason)
