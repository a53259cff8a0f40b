"""A ship is built once: what another process takes from the store, and what it must build again."""

import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from manifold3d import Manifold

from calc_engine import keys
from calc_engine.calculate.vessel import calculate_vessel, vessel_json
from calc_engine.damage.coverage import gaps
from calc_engine.errors import InputError
from calc_engine.formats import packing, solids
from calc_engine.formats.hulls import cad
from calc_engine.geometry.booleans import to_mesh
from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.repair import rays
from calc_engine.model import Snapshot, dump, parse_vessel
from calc_engine.ship import assembly, bodies, build_ship
from calc_engine.ship.kept import always_kept
from calc_engine.statics.windage import hull_profile
from calc_engine.store import Store
from tests.support import geometry_files as files
from tests.support.ships import barge, box, lumpy_hull, tank

HULL = to_mesh(Manifold.sphere(1, 24).scale((30, 6, 6)).translate((30, 0, 6)).trim_by_plane((0, 0, -1), -8))
BALL = to_mesh(Manifold.sphere(1.5, 16).translate((30, 0, 5)))
# Both are inside out, so that each has a repair to report.
FILES = {name: files.binary_stl(mesh.triangles[:, ::-1]) for name, mesh in (("hull.stl", HULL), ("ball.stl", BALL))}
PARTICULARS = {"name": "Egg", "length_bp": 60, "breadth": 12, "depth": 8, "hull": {"file": "hull.stl", "units": "m"}}


def egg(wing=20, **changes):
    spaces = [
        tank("Wing", [10, wing], [2, 9], [0, 9]),
        {"name": "Other wing", "mirror_of": "Wing"},
        {"name": "Ball", "file": "ball.stl", "units": "m"},
        {"name": "Hold", "boxes": [box([25, 40], [-9, 9], [0, 9])], "subtract_spaces": ["Ball"]},
        {"name": "Ends", "boxes": [box([2, 8], [-9, 9], [0, 9]), box([50, 55], [-9, 9], [0, 9])]},
        tank("Deck", [20, 22], [-1, 1], [9, 10]) | {"cut_to_hull": False},
    ]
    loaded = {
        "appendages": [{"name": "Skeg", "boxes": [box([42, 48], [-0.2, 0.2], [-0.5, 3])]}],
        "lightship": {"mass": 900, "lcg": 30, "vcg": 4},
        "conditions": [{"name": "Slack", "tanks": {"Wing": 30}}],
    }
    return Snapshot(parse_vessel(PARTICULARS | loaded | {"spaces": spaces} | changes), FILES)


def built_elsewhere(snapshot):
    """With nothing in memory."""
    for cached in (bodies.bare_hull, bodies.shape_body, bodies.assembled_hull):
        cached.cache_clear()
    return build_ship(snapshot)


def everything(ship):
    reports = [body.report for body in (ship.body, *(space.body for space in ship.spaces.values()))]
    found = ship.deck_edge.tolist(), gaps(ship), hull_profile(ship.body).wkt
    return vessel_json(calculate_vessel(ship)), reports, ship.built_from, found


@pytest.fixture
def made(monkeypatch, tmp_path):
    """An empty store, and a count by kind of what has been made for it."""
    monkeypatch.setenv("METACENTRE_CACHE", str(tmp_path))
    counts, put = Counter(), Store.put

    def counted(self, key, data):
        counts["body" if b"\n" in data else "other"] += 1
        put(self, key, data)

    monkeypatch.setattr(Store, "put", counted)
    return counts


def test_a_second_process_builds_nothing_and_finds_the_same(made, monkeypatch):
    fresh = everything(built_elsewhere(egg()))
    assert "pointed inwards" in fresh[1][0].changes[0].description and fresh[1][3].changes
    assert any("2 separate parts" in text for text in fresh[0]["warnings"])
    assert {"hull", "spaces", "appendages", "depth", "summer_draught"} <= fresh[2]
    made.clear()
    without_files = replace(egg(), files={}, known_digests=egg().file_digests)
    assert everything(built_elsewhere(without_files)) == fresh and not made


def test_a_stored_ship_is_refused_for_the_same_overlap(made):
    spaces = [dump(egg().vessel)["spaces"][2], tank("Around", [25, 40], [-9, 9], [0, 9])]
    for _ in range(2):
        made.clear()
        with pytest.raises(InputError, match=f"'Around' overlaps 'Ball' by {BALL.volume:.4g} m³"):
            built_elsewhere(egg(spaces=spaces, conditions=[]))
    assert not made


def test_changing_one_space_builds_only_it_and_its_mirror_image(made, monkeypatch):
    before = built_elsewhere(egg())
    made.clear()
    monkeypatch.setattr(solids, "load_solid", None)
    after = built_elsewhere(egg(wing=21))
    assert made == {"body": 2, "other": 2}  # and whether each overlaps "Ends", within whose bounds it lies
    grown = [name for name, space in after.spaces.items() if space.volume != before.spaces[name].volume]
    assert grown == ["Wing", "Other wing"]


def test_every_input_of_a_solid_is_part_of_its_key(made):
    ship = built_elsewhere(egg())
    raised = built_elsewhere(egg(hull=PARTICULARS["hull"] | {"offset": [0, 0, 0.25]}))
    assert raised.moulded.centroid[2] == pytest.approx(ship.moulded.centroid[2] + 0.25)
    assert raised.spaces["Hold"].solid.bounds[1, 2] == pytest.approx(8.25)
    assert raised.deck_edge[:, 2].max() == pytest.approx(8.25)
    smaller = to_mesh(Manifold.sphere(1, 16).translate((30, 0, 5)))
    other = built_elsewhere(replace(egg(), files=FILES | {"ball.stl": files.binary_stl(smaller.triangles)}))
    assert other.spaces["Hold"].volume - ship.spaces["Hold"].volume == pytest.approx(BALL.volume - smaller.volume)
    holed = built_elsewhere(egg(appendages=[dump(egg().vessel)["appendages"][0] | {"buoyant": False}]))
    assert holed.hull.volume < HULL.volume < ship.hull.volume


def other_code(monkeypatch, folder):
    monkeypatch.setattr(keys, "_SOURCE", "0" * 64)


def other_library(monkeypatch, folder):
    monkeypatch.setattr(packing, "version", lambda name: "99")
    monkeypatch.setattr(packing, "_builders", packing._builders.__wrapped__)


def damaged(monkeypatch, folder):
    for path in folder.glob("*.entry"):
        path.write_bytes(path.read_bytes()[:-1] + b"\x7f")


@pytest.mark.parametrize("change", [other_code, other_library, damaged])
def test_entries_that_cannot_be_trusted_are_all_built_again(made, monkeypatch, tmp_path, change):
    volume, first = built_elsewhere(egg()).spaces["Hold"].volume, made.copy()
    change(monkeypatch, tmp_path)
    assert built_elsewhere(egg()).spaces["Hold"].volume == pytest.approx(volume, rel=1e-12)
    assert made == first + first


def test_a_shape_of_which_nothing_is_left_can_be_stored_and_used(made):
    ball = {"file": "ball.stl", "units": "m", "auxiliary": True}
    spaces = [
        {"name": "Nothing", **ball, "subtract_boxes": [box([0, 60], [-9, 9], [0, 9])]},
        {"name": "Ball", **ball, "auxiliary": False, "subtract_spaces": ["Nothing"]},
    ]
    for _ in range(2):
        assert built_elsewhere(egg(spaces=spaces, conditions=[])).spaces["Ball"].volume == pytest.approx(BALL.volume)


def test_a_cad_file_is_meshed_once_however_it_is_placed(made, monkeypatch):
    data = files.rhino(files.hull(), "Meters")
    cad.tessellate(data, "Rhino")  # as the import's preview does
    monkeypatch.setattr(cad, "Popen", None)
    vessel = parse_vessel(PARTICULARS | {"hull": {"file": "a.3dm", "offset": [1, 0, 0]}})
    assert built_elsewhere(Snapshot(vessel, {"a.3dm": data})).hull.volume == pytest.approx(files.VOLUME, rel=1e-6)


def test_work_that_is_kept_cannot_be_given_a_ship():
    def depth(ship) -> float:
        return ship.vessel.depth

    with pytest.raises(TypeError, match="Ship cannot be part of a key"):
        always_kept(depth)(barge())


@pytest.mark.parametrize("seed", range(5))
def test_the_sweep_finds_the_neighbours_that_every_pair_would(seed):
    random = np.random.default_rng(seed)
    low = random.integers(-6, 6, (80, 3)) + random.choice([0, 5e-8, -3e-7], (80, 3))
    bounds = np.stack([low, low.round() + random.integers(1, 7, (80, 3))], axis=1)
    expected = [
        (i, j)
        for i, j in combinations(range(80), 2)
        if (bounds[i, 1] - bounds[j, 0] > 1e-7).all() and (bounds[j, 1] - bounds[i, 0] > 1e-7).all()
    ]
    assert expected and assembly._neighbours(bounds) == expected


@pytest.mark.parametrize("seed", range(3))
def test_the_rays_that_are_skipped_meet_nothing(monkeypatch, seed):
    first, second = lumpy_hull(seed), lumpy_hull(seed + 10)
    vertices = np.vstack([first.vertices, second.vertices])
    both = Mesh(vertices, np.vstack([first.faces, second.faces + len(first.vertices)]))
    quick = rays.self_overlap(both)

    def whole_bounds(a, b, c, x):
        ys = np.array([a[:, 1], b[:, 1], c[:, 1]])
        return np.ceil(ys.min(axis=0)).astype(int), np.floor(ys.max(axis=0)).astype(int)

    monkeypatch.setattr(rays, "_across", whole_bounds)
    full = rays.self_overlap(both)
    assert quick.volume == full.volume > 100 and (quick.stretches == full.stretches).all()


def test_calc_of_a_box_loads_no_library_that_it_does_not_use():
    script = (
        "import sys; from stability_site.cli import main\n"
        "main(['calc', sys.argv[1], '--json']); print(*sys.modules, file=sys.stderr)"
    )
    case = Path(__file__).parents[1] / "cases" / "barge.yaml"
    unwanted = {"django", "matplotlib", "trimesh", "scipy.linalg", "scipy.optimize", "numba.np.linalg"}
    for _ in range(2):  # the first may have to compile
        done = subprocess.run([sys.executable, "-c", script, case], capture_output=True, text=True, check=True)
        if not (loaded := unwanted & set(done.stderr.split())):
            break
    assert not loaded
