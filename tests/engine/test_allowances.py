"""Ice, timber and trapped water, and the standard conditions that follow from a departure."""

import math

import pytest
import shapely
from scipy.optimize import brentq
from shapely.affinity import rotate

from calc_engine.errors import InputError
from calc_engine.model import dump, parse_vessel
from calc_engine.rules.intact.standard_conditions import standard_conditions
from tests.support.box_section import BoxSection, outline, side
from tests.support.ships import barge, box, calculated, tank


def added(result):
    return [(weight.mass, weight.lcg, weight.vcg) for weight in result.weights[1:]]


@pytest.mark.parametrize("factor", [0.5, 1, 2])
def test_ice(factor):
    """Her side has 360 m² above water, with its centre 7 m up."""
    decks = [{"name": "Main", "area": 600, "lcg": 32, "vcg": 10}, {"name": "Top", "area": 200, "lcg": 12, "vcg": 14}]
    result = calculated(windage=side(10), intact={"exposed_decks": decks}, condition={"intact": {"icing": factor}})
    on_decks, on_sides = added(result)
    assert on_decks == pytest.approx((factor * 24, 27, 11))
    assert on_sides[0] == pytest.approx(factor * 0.015 * 360 * 1.05)
    assert on_sides[0] * on_sides[2] == pytest.approx(factor * 0.015 * 360 * 7 * 1.1)
    assert result.displacement == pytest.approx(2880 + factor * 29.67)


def test_without_decks_the_plan_is_iced_at_the_top_of_the_windage():
    result = calculated(windage=[*side(10), outline((0, 15), (10, 14))], condition={"intact": {"icing": 1}})
    assert added(result)[0] == pytest.approx((720 * 0.03, 30, 11))
    assert any("No exposed decks" in warning for warning in result.warnings)


def test_ice_needs_windage():
    with pytest.raises(InputError, match=r"conditions\[Test\].intact.icing: .* windage"):
        calculated(condition={"intact": {"icing": 1}})


def timber(voyage="departure", **keys):
    stow = {"mass": 720, "boxes": [box([0, 60], [-6, 6], [5, 9])], **keys}
    condition = {"voyage": voyage, "intact": {"timber": stow}}
    return calculated([40], condition, depth=6, draught=3, kg=3, type="timber", windage=side(6))


def test_timber_brings_its_weight_and_windage_and_gets_wet_on_the_way():
    assert added(timber()) == [pytest.approx((720, 30, 7.5))]
    assert timber().details.weather.wind.windage.area == pytest.approx(60 * 5)
    assert [mass for mass, *_ in added(timber("arrival"))] == [720, 72]
    assert [mass for mass, *_ in added(timber(None, absorbed_water=15))] == [720, 108]


def test_timber_buoys_with_three_quarters_of_its_volume():
    parts = [(shapely.box(-6, 0, 6, 6), 1.0), (shapely.box(-6, 6, 6, 9), 0.75)]

    def wet(level):
        water = shapely.box(-50, -50, 50, level)
        return [(rotate(part, -40, (0, 0)).intersection(water), share) for part, share in parts]

    level = brentq(lambda level: sum(part.area * share for part, share in wet(level)) - 48, 1, 6)
    kn = sum(part.area * share * part.centroid.x for part, share in wet(level)) / 48
    assert timber().gz[0].gz == pytest.approx(kn - 4.125 * math.sin(math.radians(40)), abs=1e-5)
    assert timber(buoyant=False).gz[0].gz == pytest.approx(BoxSection(depth=6).gz(4.125, 40), abs=1e-5)


def test_timber_inside_the_hull_is_refused():
    with pytest.raises(InputError, match="wholly inside the hull"):
        timber(boxes=[box([0, 60], [-6, 6], [1, 3])])


# 720 m³ of pipes sink her 1 m for each unit of the share, so between the limits s = 0.3 − (f − s − 0.9) · 0.2 / 0.9.
@pytest.mark.parametrize(("depth", "share"), [(5, 0.3), (5.6, (0.27 - 0.2 * 0.7) / 0.7), (7, 0.1)])
def test_water_trapped_in_pipes(depth, share):
    pipes = {"intact": {"deck_pipes": {"volume": 720, "lcg": 30, "vcg": depth + 0.5}}}
    assert added(calculated(depth=depth, kg=3, condition=pipes)) == [pytest.approx((720 * share, 30, depth + 0.5))]


def item(name, mass):
    return {"name": name, "mass": mass, "lcg": 30, "vcg": 5}


def departure(**keys):
    spaces = [tank("Fuel", [0, 10], [-2, 2], [0, 2], "fuel_oil"), tank("Ballast", [10, 20], [-2, 2], [0, 2])]
    condition = {
        "name": "Loaded, departure",
        "items": [item("Stores", 20), item("Catch in the hold", 100), item("Fishing gear", 8)],
        "tanks": {"Fuel": {"mass": 64}, "Ballast": 100},
    }
    ship = barge(spaces=spaces, conditions=[condition, {"name": "Loaded, arrival, iced"}], **keys)
    return ship, ship.vessel.conditions[0]


def test_arrival_has_a_tenth_of_the_fuel_and_stores():
    (arrival,) = standard_conditions(*departure())
    assert (arrival.name, arrival.voyage) == ("Loaded, arrival", "arrival")
    assert {name: filling.percent for name, filling in arrival.tanks.items()} == {"Fuel": 8, "Ballast": 100}
    assert [item.mass for item in arrival.items] == [2, 100, 8]
    assert "10% is left of Fuel, Stores" in arrival.notes


def test_a_fishing_vessel_also_comes_home_with_a_fifth_of_her_catch_and_under_ice():
    ship, condition = departure(type="fishing")
    derived = standard_conditions(ship, condition, iced=True)
    assert [(c.name, c.intact.icing, c.items[1].mass) for c in derived] == [
        ("Loaded, arrival", 0, 100),
        ("Loaded, arrival, 20% catch", 0, 20),
        ("Loaded, departure, iced", 1, 100),
        ("Loaded, arrival, iced (2)", 1, 100),
        ("Loaded, arrival, 20% catch, iced", 1, 20),
    ]
    together = ship.vessel.model_copy(update={"conditions": (*ship.vessel.conditions, *derived)})
    assert parse_vessel(dump(together)) == together


def test_stores_can_be_named():
    ship, condition = departure()
    assert [item.mass for item in standard_conditions(ship, condition, stores=["Fishing gear"])[0].items] == [
        20,
        100,
        0.8,
    ]
    with pytest.raises(InputError, match="no item named 'Store'"):
        standard_conditions(ship, condition, stores=["Store"])
