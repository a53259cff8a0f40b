"""2008 IS Code B/3.4: the standard conditions that follow from a departure condition."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from calc_engine.errors import InputError
from calc_engine.model import Condition, Filling, Item
from calc_engine.model.references import unknown_names
from calc_engine.model.spaces import CONSUMABLES
from calc_engine.ship import Ship
from calc_engine.statics.contents import tank_contents
from calc_engine.wording import first_few

LEFT_ON_ARRIVAL, POOR_CATCH = 0.1, 0.2
LONGEST_NAME = 120
_STORES = re.compile(r"\b(stores?|provisions?|consumables?|fuel)\b", re.IGNORECASE)
_CATCH = re.compile(r"\b(catch|fish)\b(?! (gear|boxes|pump))", re.IGNORECASE)
_DEPARTURE = re.compile(r"\bdeparture\b", re.IGNORECASE)


def standard_conditions(
    ship: Ship,
    departure: Condition,
    *,
    iced: bool = False,
    stores: Collection[str] | None = None,
    catch: Collection[str] | None = None,
) -> list[Condition]:
    """Her arrival; for a fishing vessel with a catch, her arrival with a fifth of it; and with `iced`, all under ice.

    `stores` and `catch` name items. Without them the items are known by their names, and the notes say which.
    """
    arrival = _arrival(ship, departure, _chosen(departure, stores, _STORES, "stores"))
    derived = [arrival]
    if ship.vessel.type == "fishing" and (fish := _chosen(departure, catch, _CATCH, "catch")):
        note = f"20% of {_listed(fish)}, at the same centre."
        items = _reduced(arrival.items, fish, POOR_CATCH)
        derived.append(_variant(arrival, f"{arrival.name}, 20% catch", note, items=items, load="part"))
    if iced and not departure.intact.icing:
        ice = departure.intact.model_copy(update={"icing": 1.0})
        note = "With the standard allowance for ice."
        derived += [_variant(bare, f"{bare.name}, iced", note, intact=ice) for bare in (departure, *derived)]
    taken = {condition.name for condition in ship.vessel.conditions}
    return [condition.model_copy(update={"name": _unused(condition.name, taken)}) for condition in derived]


def _chosen(condition: Condition, names: Collection[str] | None, pattern: re.Pattern[str], field: str) -> list[str]:
    known = [item.name for item in condition.items]
    if problems := list(unknown_names(names or (), known, field, "item")):
        raise InputError.of(problems)
    return [name for name in known if (pattern.search(name) if names is None else name in names)]


def _arrival(ship: Ship, departure: Condition, stores: Sequence[str]) -> Condition:
    if departure.voyage == "arrival":
        raise InputError(f"'{departure.name}' is an arrival condition already", "voyage")
    tanks, used = dict(departure.tanks), []
    for tank in tank_contents(ship, departure):
        if tank.fraction and tank.compartment.tank.content in CONSUMABLES:
            left = round(100 * LEFT_ON_ARRIVAL * tank.fraction, 6)
            tanks[tank.name] = Filling(percent=left, density=tank.filling.density, filling=tank.filling.filling)
            used.append(tank.name)
        elif (end := tank.filling.changes_to) is not None:
            tanks[tank.name] = Filling(percent=end, density=tank.filling.density, filling=tank.filling.filling)
    name = _DEPARTURE.sub(lambda word: "Arrival" if word[0][0] == "D" else "arrival", departure.name)
    note = f"From '{departure.name}'. " + (
        f"10% is left of {_listed([*used, *stores])}." if used or stores else "No fuel, water or stores were found."
    )
    return _variant(
        departure.model_copy(update={"notes": ""}),
        name if name != departure.name else f"{name}, arrival",
        note,
        items=_reduced(departure.items, stores, LEFT_ON_ARRIVAL),
        tanks=tanks,
        stages=(),
        voyage="arrival",
    )


def _reduced(items: Sequence[Item], names: Collection[str], share: float) -> tuple[Item, ...]:
    return tuple(
        item.model_copy(update={"mass": round(share * item.mass, 9)}) if item.name in names else item for item in items
    )


def _variant(condition: Condition, name: str, note: str, **changes: Any) -> Condition:
    return condition.model_copy(update={"name": name, "notes": f"{condition.notes} {note}".strip(), **changes})


def _listed(names: Sequence[str]) -> str:
    return first_few(names, 40)


def _unused(name: str, taken: set[str]) -> str:
    """Adds the name to `taken`."""
    candidate, count = name[:LONGEST_NAME].strip(), 1
    while candidate in taken:
        count += 1
        candidate = f"{name[: LONGEST_NAME - 8].strip()} ({count})"
    taken.add(candidate)
    return candidate
