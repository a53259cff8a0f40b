"""The formulas of SOLAS II-1, against listed values, direct sampling and working by the regulation's text."""

import numpy as np
import pytest

from calc_engine.model import Space
from calc_engine.rules.damage import solas
from calc_engine.rules.damage.solas_probability import DamageDistribution, v
from calc_engine.rules.damage.solas_survival import Target
from tests.support.subdivision import exact_p, room, sampled_damages


@pytest.mark.parametrize(
    ("length", "jm", "jk", "b11", "b12", "short", "long", "r"),
    [
        (150, 0.303030, 0.151515, -65.3400, 11.0000, 0.044110, 0.133983, 0.680042),
        (230, 0.260870, 0.147082, -64.8298, 11.0000, 0.044195, 0.134844, 0.679823),
        (300, 0.200000, 0.123324, -85.2927, 12.6923, 0.049246, 0.144401, 0.683858),
    ],
)
def test_listed_values(length, jm, jk, b11, b12, short, long, r):
    found = DamageDistribution.of(length, 30)
    assert (found.jm, found.jk) == pytest.approx((jm, jk), abs=5e-7)
    assert (found.b11, found.b12) == pytest.approx((b11, b12), abs=5e-5)
    assert found.p(0.3 * length, 0.4 * length) == pytest.approx(short, abs=5e-7)
    assert found.p(0.3 * length, 0.5 * length) == pytest.approx(long, abs=5e-7)
    assert found.r(0.3 * length, 0.4 * length, 6) == pytest.approx(r, abs=5e-7)


@pytest.mark.parametrize("seed", range(6))
def test_p_and_r_agree_with_sampled_damages(seed):
    random, count = np.random.default_rng(seed), 400_000
    length, breadth = 70 + 55 * seed, random.uniform(12, 50)
    limits = [0.0, *np.sort(random.uniform(0, length, 2 * seed + 1)), length]
    aft, forward, depth = sampled_damages(length, breadth, count, random)
    firsts, lasts = np.searchsorted(limits[1:-1], aft), np.searchsorted(limits[1:-1], forward)
    found = DamageDistribution.of(length, breadth)
    for first in range(len(limits) - 1):
        for last in range(first, len(limits) - 1):
            depths = depth[(firsts == first) & (lasts == last)]
            for b in (0.05 * breadth, 0.2 * breadth, 0.5 * breadth):
                p = found.of_zones(limits, first, last, b)
                assert (depths <= b).sum() / count == pytest.approx(p, abs=4.5 * (abs(p) / count) ** 0.5 + 5e-6)
            assert p == pytest.approx(exact_p(limits, first, last), abs=1e-9)


def test_v():
    heights = [4, 5, 8.9, 12.8, 15.15, 17.5, 30]
    assert [v(height, 5) for height in heights] == pytest.approx([0, 0, 0.4, 0.8, 0.9, 1, 1])


def test_required_index():
    assert [solas.required_for_cargo(ls) for ls in (168, 100, 80)] == pytest.approx([0.6, 124 / 252, 83.2 / 211.2])
    required = [solas.required_for_passengers(n) for n in (399, 758, 2000, 10_000)]
    assert required == pytest.approx([0.722, 0.76923, 0.861080, 1 - 1240 / 15_000], abs=2e-6)


def test_s():
    cargo, passenger, roro = Target.final(False, True, 0.3), Target.final(True, False, 0.2), Target.final(True, True, 0)
    assert [cargo.s(heel, 16, 0.12) for heel in (25, 28.75, 30)] == pytest.approx([1, 0.5, 0])
    assert cargo.s(0, 4, 0.03) == pytest.approx(0.5)
    assert [passenger.s(heel, 16, 0.24) for heel in (7, 13, 15)] == pytest.approx([1, 0.5, 0])
    assert [passenger.s(0, 16, lever) for lever in (0.04, 0.14)] == pytest.approx([0, 0.5])
    assert roro.s(0, 5, 0.05) == pytest.approx(0.5)
    assert [Target.intermediate(True).s(heel, 1.75, 0.0125) for heel in (15, 15.01)] == pytest.approx([0.5, 0])
    assert [Target.intermediate(False).s(heel, 7, 0.05) for heel in (30, 30.01)] == [1, 0]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"use": "stores"}, [0.6] * 3),
        ({"use": "machinery"}, [0.85] * 3),
        ({"use": "accommodation"}, [0.95] * 3),
        ({"use": "container"}, [0.7, 0.8, 0.95]),
        ({"use": "roro"}, [0.9, 0.9, 0.95]),
        ({"use": "timber"}, [0.35, 0.7, 0.95]),
        ({"tank": {"content": "cargo", "density": 0.8}}, [0.7, 0.8, 0.95]),
        ({"use": "roro", "permeability": 0.5}, [0.5] * 3),
    ],
)
def test_permeability(keys, expected):
    space = Space.model_validate(room("Space", (0, 1), **keys))
    assert [solas.permeability(space, draught) for draught in solas.DRAUGHTS] == expected


def test_extent_of_minor_side_damage():
    assert solas.side_damage(400, 200, 30) == pytest.approx((6, 3))
    assert solas.side_damage(218, 200, 30) == pytest.approx((4.5, 2.25))
    assert solas.side_damage(36, 60, 10) == pytest.approx((3, 0.75))
