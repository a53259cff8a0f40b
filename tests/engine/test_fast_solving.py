"""What makes the solver fast, against slower and plainer ways on awkward shapes."""

import numpy as np
import pytest
from manifold3d import Manifold
from scipy.optimize import brentq

from calc_engine.damage.assessment import Assessor
from calc_engine.damage.subdivision.parts import Part
from calc_engine.damage.subdivision.survival import CURVE_TOLERANCE
from calc_engine.geometry.booleans import box_mesh, to_manifold, to_mesh
from calc_engine.geometry.kernel import OFFSET, PIVOTS, SOLVED, STATUS, TRIM
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Forest, Solid
from calc_engine.statics.curve import Curve
from calc_engine.statics.floating import FINE_TOLERANCE, Floating, Liquid
from calc_engine.statics.loading import load
from calc_engine.statics.quick_look import ANGLES, Sketch
from tests.support.damage import room, rule_of
from tests.support.ships import barge, lumpy_hull

HEELS = np.radians([5.0, 10, 17.5, 25, 32.5, 40, 48])


def part_of(mesh, x, y=(-1, 2), z=(-1, 2)):
    """Between these shares of its length, breadth and height."""
    low, high = mesh.bounds
    box = box_mesh(*(low[at] + (high - low)[at] * np.array(shares) for at, shares in enumerate((x, y, z))))
    return to_manifold(mesh) ^ to_manifold(box)


def damaged(seed, filled=0.4):
    """A lumpy hull with one space open to the sea and a slack tank, listed and trimmed."""
    mesh = lumpy_hull(seed)
    hull = Solid(mesh)
    lost, tank = (Solid(to_mesh(part_of(mesh, x, y))) for x, y in (((0.2, 0.4), (0.4, 2)), ((0.5, 0.7), (-1, 0.7))))
    centre = tuple(np.add(hull.centroid, (0.5, 0.1, -1.0)))
    liquids = [Liquid(tank, filled * tank.volume, 0.9)]
    return Floating(Forest([hull]), [(hull, 1.0), (lost, -0.95)], 1.0, 0.4 * hull.volume, centre, liquids), centre


@pytest.mark.parametrize("corners", [4, 5, 10, 11, 12, 34, 35, 131, 600])
def test_a_cut_counts_each_triangle_once_however_they_fill_the_tree(corners):
    points = np.random.default_rng(corners).normal(size=(corners, 3))
    body = Manifold.hull_points(points / np.linalg.norm(points, axis=1)[:, None] * (40, 6, 4) + (90, -7, 12))
    solid, up = Solid(to_mesh(body)), np.array(Plane(0, 23, 2).up)
    for height in (-20, -1.0, 0.3, 20):
        offset = up @ solid.centroid + height
        expected = body.trim_by_plane(tuple(-up), -offset).volume()
        assert solid.volume_below(Plane(offset, 23, 2)) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("seed", range(4))
def test_trim_and_levels_solved_together_are_those_of_one_search_within_another(seed):
    floating, centre = damaged(seed)
    (liquid,) = floating.liquids

    def moment(heel, trim):
        def wet(offset):
            return [(solid.below(Plane(offset, heel, trim)), share) for solid, share in floating.buoyancy]

        offset = brentq(lambda at: sum(w.volume * share for w, share in wet(at)) - floating.displacement, -200, 200)
        found = sum(share * w.volume * np.array(w.centroid) for w, share in wet(offset) if w.centroid)
        mass = liquid.volume * liquid.density
        found -= mass * np.array(liquid.solid.filled(liquid.volume, heel, trim).centroid)
        return Plane(0, heel, trim).axes[1:] @ (found - (floating.displacement - mass) * np.array(centre))

    rows = floating.solve(HEELS)
    for heel, row, gz in list(zip(np.degrees(HEELS), rows, floating.levers(rows)[0], strict=True))[::3]:
        trim = brentq(lambda trim, heel=heel: moment(heel, trim)[0], -20, 20)
        assert np.degrees(row[TRIM]) == pytest.approx(trim, abs=1e-5)
        assert gz == pytest.approx(-moment(heel, trim)[1] / floating.displacement, abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_a_misleading_guide_changes_no_position(seed):
    floating = damaged(seed)[0]
    exact = floating.solve(np.append(0, HEELS), tolerance=FINE_TOLERANCE)
    guide = exact.copy()
    guide[:, TRIM] += np.random.default_rng(seed).normal(0, 0.003, len(guide))
    guide[:, PIVOTS:] += np.random.default_rng(seed).normal(0, 2, guide[:, PIVOTS:].shape)
    rows = floating.solve(HEELS, exact[0], like=guide)
    assert (rows[:, STATUS] == SOLVED).all()
    assert rows[:, OFFSET] == pytest.approx(exact[1:, OFFSET], abs=1e-5)
    assert floating.levers(rows)[0] == pytest.approx(floating.levers(exact)[0][1:], abs=1e-5)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("seed", range(4))
def test_an_outline_begun_from_another_stage_has_the_exact_levers_at_its_heels(seed, side):
    before, floating = Sketch(damaged(seed, 0.3)[0]), damaged(seed)[0]
    before.towards(side)
    outline = Sketch(floating, like=before).towards(side)
    exact = side * floating.levers(floating.solve(side * HEELS, tolerance=FINE_TOLERANCE))[0]
    assert np.interp(np.degrees(HEELS), ANGLES, outline.levers) == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_the_curve_for_the_factor_s_is_within_a_tenth_of_a_millimetre_for_10_m_of_breadth(seed):
    floating, angles = damaged(seed)[0], np.arange(0.3, 60, 0.7)
    exact = floating.levers(floating.solve(np.radians(angles), tolerance=FINE_TOLERANCE))[0]
    found = Curve(floating, tolerance=CURVE_TOLERANCE).levers(angles)
    assert found == pytest.approx(exact, abs=1e-5 * floating.breadth)


@pytest.mark.parametrize("tcg", [0, 0.001])
def test_only_a_balanced_symmetrical_case_is_heeled_one_way(tcg):
    """Her one opening shows which sides were looked at."""
    vent = {"name": "Vent", "at": [5, -5 if tcg else 5, 7], "kind": "unprotected"}
    ship = barge(tcg=tcg, spaces=[room("Hold", (27, 33))], openings=[vent])
    loading = load(ship, ship.vessel.conditions[0])

    def extent(symmetrical):
        stage = Assessor(loading, rule_of(ship), ["Hold"], symmetrical=symmetrical).final(quickly=True)
        assert stage.flooded is None
        return stage.criteria[-1].actual

    assert (extent(True) > extent(False) + 1) == (tcg == 0)


@pytest.mark.parametrize("seed", range(6))
def test_a_clipped_part_has_the_volume_and_reach_of_a_solid_boolean(seed):
    mesh, shares = lumpy_hull(seed), np.random.default_rng(seed).uniform((0.2, 0.55), (0.45, 0.8), (2, 2))
    body, (low, high) = part_of(mesh, shares[0], z=shares[1]), mesh.bounds
    part = Part(mesh.triangles)
    for axis, own in zip((0, 2), shares, strict=True):
        part = part.between(axis, *(low[axis] + (high - low)[axis] * own))
    ways = np.array([(np.cos(turn), np.sin(turn)) for turn in range(12)]).T
    assert part.volume == pytest.approx(body.volume(), rel=1e-9)
    assert part.ends[2] == pytest.approx(body.bounding_box()[2::3])
    assert (part.plan @ ways).max(axis=0) == pytest.approx((to_mesh(body).vertices[:, :2] @ ways).max(axis=0))
