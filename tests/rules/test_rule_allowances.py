"""What the IS Code adds to a condition, and the standard conditions that follow from a departure."""

import pytest

from calc_engine.errors import InputError
from calc_engine.rules.intact.assessment import load_with_allowances
from calc_engine.rules.intact.standard_conditions import standard_conditions
from tests.support.ships import barge, box, tank
from tests.support.stand_ins import exactly, outline

STOW = {"mass": 200, "boxes": [box([10, 50], [-6, 6], [10, 12])]}


def loaded(given, voyage=None, **keys):
    ship = barge(conditions=[{"name": "Test", "intact": given, "voyage": voyage}], **keys)
    return load_with_allowances(ship, ship.vessel.conditions[0])


def figures(weight):
    return weight.mass, *weight.centre


@pytest.mark.parametrize(("voyage", "mass"), [("departure", 200), ("in_port", 200), ("arrival", 220), (None, 220)])
def test_timber_absorbs_a_tenth_of_its_mass_and_three_quarters_of_it_buoys(voyage, mass):
    loading = loaded({"timber": STOW}, voyage)
    ((stow, share),) = loading.extra_buoyancy
    assert (loading.displacement - 2880, stow.volume, share) == exactly((mass, 960, 0.75))


def test_a_stow_inside_the_hull_is_refused():
    with pytest.raises(InputError, match="inside the hull"):
        loaded({"timber": STOW | {"boxes": [box([10, 50], [-6, 6], [8, 10])]}})


@pytest.mark.parametrize(("depth", "share"), [(4.9, 0.3), (5.2035, 0.299), (5.361, 0.254), (7, 0.1)])
def test_pipes_trap_water_by_the_freeboard_that_is_left(depth, share):
    """The freeboard is depth − 4 − share, and the share falls from 30% at 0.9 m of it to 10% at 1.8 m."""
    water = loaded({"deck_pipes": {"volume": 720, "lcg": 30, "vcg": 6}}, depth=depth).weights[-1]
    assert water.mass == pytest.approx(720 * share, abs=1e-6)
    assert water.name.endswith(f"{share:.0%}")


def test_the_freeboard_is_that_amidships_and_upright():
    lightship = {"mass": 2880, "lcg": 29.5, "vcg": 4}
    pipes = {"deck_pipes": {"volume": 720, "lcg": 30, "vcg": 6}}
    assert loaded(pipes, depth=5.55, lightship=lightship).weights[-1].mass == pytest.approx(144, abs=1e-5)


@pytest.mark.parametrize("factor", [1, 2])
def test_ice(factor):
    decks = {"exposed_decks": [{"name": "Deck", "area": 500, "lcg": 20, "vcg": 11}]}
    deck, sides = loaded({"icing": factor}, windage=outline(), intact=decks).weights[-2:]
    assert figures(deck) == exactly((factor * 500 * 0.03, 20, 0, 11))
    assert figures(sides) == exactly((factor * 2 * 0.0075 * 360 * 1.05, 30, 0, 7 * 1.1 / 1.05))
    assert f" {30 * factor} kg/m²" in deck.name and f" {7.5 * factor:g} kg/m²" in sides.name


def test_without_exposed_decks_ice_covers_her_plan_at_the_top_of_her_side_view():
    house = [{"name": "House", "points": [[0, 10], [15, 10], [15, 14], [0, 14]]}]
    slope = [{"name": "Slope", "points": [[30, 10], [60, 10], [60, 16]]}]
    deck = loaded({"icing": 1}, windage=house + slope).weights[-2]
    assert figures(deck) == exactly((720 * 0.03, 30, 0, 10 + 4 / 4 + 3 / 2))


def derived(name="Departure", taken=(), condition=None, iced=False, **keys):
    items = [{"name": name, "mass": 50, "lcg": 30, "vcg": 5} for name in ("Stores", "Catch", "Fish boxes")]
    spaces = [tank("Fuel", [0, 9], [-6, 6], [0, 2], "fuel_oil"), tank("Ballast", [9, 20], [-6, 6], [0, 2])]
    departure = {"name": name, "items": items, "tanks": {"Fuel": 98, "Ballast": 50}, **(condition or {})}
    ship = barge(conditions=[departure, *({"name": other} for other in taken)], spaces=spaces, **keys)
    return standard_conditions(ship, ship.vessel.conditions[0], iced=iced)


def test_a_tenth_of_stores_and_fuel_is_left_on_arrival():
    (arrival,) = derived()
    assert [item.mass for item in arrival.items] == [5, 50, 50]
    assert {name: filling.percent for name, filling in arrival.tanks.items()} == {"Fuel": 9.8, "Ballast": 50}
    with pytest.raises(InputError, match="already"):
        derived(condition={"voyage": "arrival"})


def test_a_fishing_vessel_also_comes_home_with_a_fifth_of_her_catch_and_under_ice():
    conditions = derived(type="fishing", iced=True)
    assert [item.mass for item in conditions[1].items] == [5, 10, 50]
    assert [condition.intact.icing for condition in conditions] == [0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    ("name", "taken", "arrival"),
    [
        ("Departure, full", (), "Arrival, full"),
        ("Full departure", (), "Full arrival"),
        ("Full", (), "Full, arrival"),
        ("Departure", ("Arrival",), "Arrival (2)"),
        ("x" * 120, (), "x" * 112 + " (2)"),
    ],
)
def test_the_arrival_is_named_after_the_departure(name, taken, arrival):
    assert derived(name, taken)[0].name == arrival


def test_stores_may_be_named():
    items = [{"name": name, "mass": 50, "lcg": 30, "vcg": 5} for name in ("Stores", "Victuals")]
    ship = barge(conditions=[{"name": "Departure", "items": items}])
    (arrival,) = standard_conditions(ship, ship.vessel.conditions[0], stores=["Victuals"])
    assert [item.mass for item in arrival.items] == [50, 5]


def test_every_store_is_reduced_though_the_note_names_only_forty():
    stores = [{"name": f"Stores {n}", "mass": 1, "lcg": 30, "vcg": 4} for n in range(42)]
    ship = barge(conditions=[{"name": "Departure", "items": stores}])
    (arrival,) = standard_conditions(ship, ship.vessel.conditions[0])
    assert {item.mass for item in arrival.items} == {0.1}
    assert "Stores 39 and 2 more" in arrival.notes
