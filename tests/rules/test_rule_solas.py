"""The formulas of SOLAS II-1 regulations 6 to 8."""

import math

import pytest
from pytest import approx
from scipy.integrate import quad

from calc_engine.model import Space
from calc_engine.rules.damage import solas
from calc_engine.rules.damage.solas_probability import HIGHEST_DAMAGE, DamageDistribution, v
from calc_engine.rules.damage.solas_survival import Target, passenger_moment, wind_moment
from tests.support.ships import barge, box
from tests.support.stand_ins import exactly


def short_cargo_ship(length):
    basic = 1 - 128 / (length + 152)
    return 1 - 1 / (1 + length / 100 * basic / (1 - basic))


@pytest.mark.parametrize(
    ("length", "index"), [(80, short_cargo_ship(80)), (99.5, short_cargo_ship(99.5)), (100.5, 1 - 128 / 252.5)]
)
def test_the_required_index_of_a_cargo_ship(length, index):
    assert solas.required_for_cargo(length) == exactly(index)


@pytest.mark.parametrize(
    ("persons", "index"),
    [
        (399, 0.722),
        (400, 400 / 7580 + 0.66923),
        (1350, 1350 / 7580 + 0.66923),
        (1351, 0.0369 * math.log(1351 + 89.048) + 0.579),
        (6000, 0.0369 * math.log(6000 + 89.048) + 0.579),
        (6001, 1 - (852.5 + 0.03875 * 6001) / 11001),
    ],
)
def test_the_required_index_of_a_passenger_ship(persons, index):
    assert solas.required_for_passengers(persons) == exactly(index)


def test_the_figures_that_the_plan_of_cases_takes():
    assert solas.partial_draught(8, 3) == 6
    assert (solas.SHORTEST_CARGO_SHIP, solas.TRIM_COVERED, solas.BOW_DAMAGE, HIGHEST_DAMAGE) == (80, 0.005, 0.08, 12.5)
    assert solas.EDITION == 2020
    assert (solas.AT_ONCE, solas.LONGEST_EQUALISING) == (1, 10)


@pytest.mark.parametrize(
    ("keys", "permeabilities", "may_be_full"),
    [
        ({"use": "stores"}, [0.6] * 3, False),
        ({"use": "machinery"}, [0.85] * 3, False),
        ({"use": "accommodation"}, [0.95] * 3, False),
        ({"use": "void"}, [0.95] * 3, False),
        ({"use": "dry_cargo"}, [0.7, 0.8, 0.95], False),
        ({"use": "container"}, [0.7, 0.8, 0.95], False),
        ({"use": "roro"}, [0.9, 0.9, 0.95], False),
        ({"use": "logs"}, [0.6, 0.8, 0.95], False),
        ({"use": "timber"}, [0.35, 0.7, 0.95], False),
        ({"tank": {"content": "cargo", "density": 1}}, [0.7, 0.8, 0.95], False),
        ({"tank": {"content": "ballast", "density": 1}}, [0.95] * 3, True),
        ({"use": "tank", "permeability": 0.5}, [0.5] * 3, False),
    ],
)
def test_permeabilities(keys, permeabilities, may_be_full):
    space = Space.model_validate({"name": "Space", "boxes": [box([0, 1], [0, 1], [0, 1])], **keys})
    assert [solas.permeability(space, draught) for draught in ("deepest", "partial", "light")] == permeabilities
    assert solas.may_be_full(space) == may_be_full


@pytest.mark.parametrize(
    ("persons", "size", "damage"),
    [(36, (300, 40), (4.5, 2)), (218, (300, 40), (6.75, 3)), (400, (300, 40), (9, 4)), (900, (50, 7), (3, 0.75))],
)
def test_the_side_damage_of_regulation_8(persons, size, damage):
    assert solas.side_damage(persons, *size) == exactly(damage)


@pytest.mark.parametrize(
    ("above", "share"), [(-1, 0), (3.9, 0.4), (7.8, 0.8), (7.847, 0.802), (10.15, 0.9), (12.5, 1), (20, 1)]
)
def test_v(above, share):
    assert v(5 + above, 5) == exactly(share)


@pytest.mark.parametrize(
    ("length", "jm", "jk", "b11", "b12", "p_1", "p_2", "r"),
    [
        (150, 0.303030, 0.151515, -65.3400, 11.0000, 0.044110, 0.133983, 0.680042),
        (230, 0.260870, 0.147082, -64.8298, 11.0000, 0.044195, 0.134844, 0.679823),
        (300, 0.200000, 0.123324, -85.2927, 12.6923, 0.049246, 0.144401, 0.683858),
    ],
)
def test_p_and_r_amidships(length, jm, jk, b11, b12, p_1, p_2, r):
    found, tenth = DamageDistribution.of(length, 20), (10, 10 + length / 10)
    assert (found.b11, found.b12) == approx((b11, b12), abs=1e-4)
    assert (found.jm, found.jk, found.p(*tenth), found.p(10, 10 + length / 5)) == approx((jm, jk, p_1, p_2), abs=1e-6)
    assert found.r(*tenth, 4) == approx(r, abs=1e-6)


def inside(j):
    """For 150 m: the density of the damage's length falls from 11 to 1.1 at 5/33, and to nothing at 10/33."""

    def density(y):
        return 11 - 65.34 * y if y < 5 / 33 else max(2.2 - 7.26 * y, 0)

    return quad(lambda y: (j - y) * density(y), 0, j, points=[at for at in (5 / 33, 10 / 33) if at < j])[0]


@pytest.mark.parametrize(
    ("aft", "forward", "ends"), [(0.5, 2, 0), (0.5, 149.5, 0), (30, 90, 0), (0, 30, 1), (120, 150, 1), (0, 150, 2)]
)
def test_p_and_r_by_the_terminals_that_a_group_touches(aft, forward, ends):
    j, jb = (forward - aft) / 150, 4 / (15 * 20)
    g1, j0 = -65.34 * jb**2 / 2 + 11 * jb, min(j, jb)
    g2 = 65.34 * j0**3 / 3 + (-65.34 * j - 11) * j0**2 / 2 + 11 * j * j0
    p, g = [(inside(j), g2), ((inside(j) + j) / 2, (g2 + g1 * j) / 2), (1, g1)][ends]
    found = DamageDistribution.of(150, 20)
    assert found.p(aft, forward) == exactly(p)
    assert found.r(aft, forward, 4) == exactly(1 - (1 - 12 * jb * (4 - 45 * jb)) * (1 - g / p))
    assert [found.r(aft, forward, b) for b in (0, 10, 15)] == exactly([0, 1, 1])


def test_groups_of_zones():
    found, limits = DamageDistribution.of(150, 20), [0, 15, 30, 45, 60, 150]
    one, two, three = inside(0.1), inside(0.2), inside(0.3)
    expected = [one, two - 2 * one, three - 2 * two + one]
    assert [found.of_zones(limits, 1, last, 10) for last in (1, 2, 3)] == exactly(expected)
    assert sum(found.of_zones(limits, first, last, 10) for last in range(5) for first in range(last + 1)) == exactly(1)


CARGO, PASSENGER, RORO = Target.final(False, True, 0.5), Target.final(True, False, 0), Target.final(True, True, 0)


@pytest.mark.parametrize(
    ("target", "heel", "extent", "lever", "s"),
    [
        (CARGO, 25, 16, 0.12, 1),
        (CARGO, 0, 40, 1, 1),
        (CARGO, 27, 8, 0.03, (3 / 5) ** 0.5 * (1 / 2 * 1 / 4) ** 0.25),
        (CARGO, 30, 16, 0.12, 0),
        (CARGO, 31, 16, 0.12, 0),
        (PASSENGER, 9, 8, 0.03, (6 / 8) ** 0.5 * (1 / 2 * 1 / 4) ** 0.25),
        (RORO, 7, 10, 0.05, (1 / 2 * 1 / 4) ** 0.25),
        (Target.final(True, False, 0.4), 0, 16, 0.14, 0.25),
        (Target.final(True, False, 0.4), 0, 16, 0.04, 0),
        (Target.intermediate(True), 15, 3.5, 0.0125, (1 / 2 * 1 / 4) ** 0.25),
        (Target.intermediate(True), 15.01, 7, 0.05, 0),
        (Target.intermediate(False), 30, 7, 0.05, 1),
        (Target.intermediate(False), 30.01, 7, 0.05, 0),
    ],
)
def test_s(target, heel, extent, lever, s):
    assert target.s(heel, extent, lever) == exactly(s)


def test_the_lever_past_which_s_cannot_rise():
    assert [Target.final(True, False, lever).ample_lever for lever in (0.05, 0.3)] == exactly([0.12, 0.34])


def test_heeling_moments():
    assert passenger_moment(1000, 20) == exactly(675)
    assert wind_moment(9806, 2) == exactly(240)


@pytest.mark.parametrize(
    ("kind", "laid", "dry"),
    [("passenger", "2024-01-01", True), ("passenger", "2023-12-31", False), ("container", "2024-01-01", False)],
)
def test_whose_weathertight_openings_stay_dry_at_every_stage(kind, laid, dry):
    assert solas.weathertight_dry_at_every_stage(barge(type=kind, keel_laid=laid).vessel) is dry
