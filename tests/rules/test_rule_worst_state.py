"""The state that is made up for MARPOL Annex I regulation 27."""

import math

import pytest
from pytest import approx

from calc_engine.errors import InputError
from calc_engine.rules.intact import marpol_27_state as state
from tests.support.ships import barge, box, tank
from tests.support.stand_ins import exactly

CARGO = tank("Cargo", [10, 50], [-5, 5], [1, 6], "cargo")
CARGO_VOLUME = 0.9799 * 2000


def loading(spaces=(CARGO,), draught=1, summer_draught=8, **keys):
    """KM of a box is d/2 + B²/12d, which is least at d = B/√6."""
    return state.worst_loading(barge(spaces=list(spaces), draught=draught, summer_draught=summer_draught, **keys))


@pytest.mark.parametrize(
    ("keys", "applies"),
    [
        ({}, True),
        ({"deadweight": 5000, "keel_laid": "1999-08-01"}, True),
        ({"deadweight": 4999}, False),
        ({"keel_laid": "1999-07-31"}, False),
        ({"type": "chemical_tanker"}, False),
    ],
)
def test_who_must_meet_it(keys, applies):
    assert state.applies(barge(**{"type": "oil_tanker"} | keys)) is applies


def test_the_cargo_takes_her_to_the_draught_of_least_km():
    others = [tank("Ballast", [0, 10], [-5, 5], [0, 1]), tank("Fuel", [50, 60], [-5, 5], [0, 2], "fuel_oil", 0.9)]
    found = loading([CARGO, *others])
    assert (found.draught, found.km) == (approx(12 / math.sqrt(6), abs=0.02), approx(12 / math.sqrt(6), abs=1e-4))
    percents = {name: filling.percent for name, filling in found.condition.tanks.items()}
    assert percents == exactly({"Ballast": 1, "Fuel": 98, "Cargo": 97.99})
    density = (720 * found.draught - 720 - 1 - 0.98 * 180) / CARGO_VOLUME
    assert (found.density, found.condition.tanks["Cargo"].density) == exactly((density, density))


def test_she_is_never_past_her_summer_draught():
    assert loading(summer_draught=3).draught == exactly(3)


@pytest.mark.parametrize(("density", "possible"), [(0.0502, True), (0.0498, False)])
def test_the_lightest_cargo(density, possible):
    keys = {"summer_draught": 1 + density * CARGO_VOLUME / 720}
    if possible:
        assert loading(**keys).density == exactly(density)
    else:
        with pytest.raises(InputError, match="nothing for cargo"):
            loading(**keys)


def test_a_small_tank_is_not_given_an_impossible_density():
    assert 14.9 < loading([tank("Cargo", [10, 20], [-5, 5], [1, 2], "cargo")], summer_draught=3.06).density <= 15


@pytest.mark.parametrize(("keys", "words"), [({"summer_draught": None}, "summer"), ({"spaces": ()}, "cargo tanks")])
def test_what_is_missing_is_asked_for(keys, words):
    with pytest.raises(InputError, match=f"Enter .*{words}"):
        loading(**keys)


@pytest.mark.parametrize("top", [6, 1.02])
def test_a_tank_under_a_trunk_is_worst_just_below_it(top):
    """Within half a millimetre of the flat, the least heel wets it."""
    boxes = [box([10, 20], [-10, 10], [1, top]), box([10, 20], [-0.5, 0.5], [top, 12])]
    ship = barge(100, 20, 12, spaces=[CARGO | {"boxes": boxes}])
    volume = state.worst_fraction(ship.tanks["Cargo"]) * ship.tanks["Cargo"].volume
    assert 1 + volume / 200 == approx(top, abs=5e-4)


def test_a_narrow_tank_is_worst_when_high_despite_a_broad_bottom():
    """Full, its moment is some 4,000 m⁴; the broad part has an inertia of 1,440 m⁴."""
    boxes = [box([10, 20], [-6, 6], [0, 1]), box([10, 20], [-4, 4], [1, 10])]
    assert state.worst_fraction(barge(spaces=[CARGO | {"boxes": boxes}]).tanks["Cargo"]) == exactly(0.9799)


@pytest.mark.parametrize("keel", [0, -1])
def test_draughts_are_tried_from_the_baseline_in_steps_of_half_a_per_cent(keel):
    """Of the steps of 0.04 m, that nearest to B/√6 = 4.899 m above the keel."""
    found = loading(hull={"boxes": [box([0, 60], [-6, 6], [keel, 10])]})
    assert found.draught == exactly({0: 4.88, -1: 3.88}[keel])


def test_a_density_at_either_limit_is_possible(monkeypatch):
    density = loading(summer_draught=3).density
    monkeypatch.setattr(state, "LIGHTEST", density)
    monkeypatch.setattr(state, "HEAVIEST", density)
    assert loading(summer_draught=3).draught == exactly(3)


def test_the_lightship_is_moved_to_bring_her_to_an_even_keel():
    """The cargo's centre is 10 m abaft midships."""
    found = loading([tank("Cargo", [0, 40], [-5, 5], [1, 6], "cargo")])
    assert found.level_lcg == approx(30 + 10 * found.density * CARGO_VOLUME / 720)
