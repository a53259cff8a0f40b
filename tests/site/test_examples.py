"""The example ships are sound as geometry, as vessel files and as designs."""

import json
from collections import Counter
from functools import cache

import numpy as np
import pytest
import trimesh
import yaml
from manifold3d import Manifold

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.damage import calculate_damage
from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.geometry.plane import Plane
from calc_engine.ship import build_ship
from stability_site.cli import main
from stability_site.examples import example, example_files, example_names
from stability_site.examples.hulls import HULLS
from stability_site.examples.surface import hull_triangles

each_example = pytest.mark.parametrize("name", ["general_cargo", "product_tanker", "trawler", "ferry"])
FAILING = "Iced up, last haul on deck"
USUAL_BLOCK_COEFFICIENTS = {
    "general_cargo": (0.70, 0.80),
    "product_tanker": (0.78, 0.84),
    "trawler": (0.50, 0.62),
    "ferry": (0.55, 0.67),
}


@cache
def ship_of(name):
    return build_ship(example(name))


@cache
def results_of(name):
    ship = ship_of(name)
    return [calculate_condition(ship, condition) for condition in ship.vessel.conditions]


def corners_of(name):
    return [[tuple(corner) for corner in triangle] for triangle in hull_triangles(HULLS[name]).tolist()]


@each_example
def test_hull_is_closed_and_needs_no_repair(name):
    triangles = corners_of(name)
    edges = Counter((triangle[k - 1], triangle[k]) for triangle in triangles for k in range(3))
    assert all(count == 1 and edges[end, start] == 1 for (start, end), count in edges.items())
    assert 6000 <= len(triangles) <= 12000
    assert not ship_of(name).body.report.changes


@each_example
def test_hull_is_exactly_symmetrical(name):
    triangles = corners_of(name)
    mirrored = {frozenset((x, -y, z) for x, y, z in triangle) for triangle in triangles}
    assert mirrored == {frozenset(triangle) for triangle in triangles}


@each_example
def test_hull_has_the_stated_dimensions_and_the_fullness_of_her_type(name):
    ship, lines = ship_of(name), HULLS[name]
    vessel, draught = ship.vessel, ship.vessel.summer_draught
    assert ship.hull.size[1] == pytest.approx(vessel.breadth, abs=0.005)
    assert lines.depth == vessel.depth
    x, z = np.meshgrid(np.arange(lines.transom + 0.05, 200, 0.1), (np.arange(100) + 0.5) * draught / 100)
    volume = 2 * lines.half_breadths(x, z).sum() * 0.1 * draught / 100
    assert ship.hull.below(Plane(draught, 0, 0)).volume == pytest.approx(volume, rel=0.003)
    least, most = USUAL_BLOCK_COEFFICIENTS[name]
    assert least < volume / (vessel.length_bp * vessel.breadth * draught) < most


@each_example
def test_spaces_fill_the_hull_without_gap_or_overlap(name):
    ship = ship_of(name)
    together = sum((space.body.manifold for space in ship.spaces.values()), Manifold())
    assert together.volume() == pytest.approx(ship.hull.volume, abs=1e-3)
    assert sum(space.volume for space in ship.spaces.values()) == pytest.approx(ship.hull.volume, abs=1e-3)
    assert [space.name for space in ship.spaces.values() if len(space.body.manifold.decompose()) != 1] == []


@each_example
def test_declared_capacities_are_up_to_date(name):
    for tank in ship_of(name).tanks.values():
        assert tank.space.declared_capacity == pytest.approx(tank.capacity, rel=0.005, abs=0.05), tank.name


@each_example
def test_openings_of_every_kind_stand_on_both_sides(name):
    openings = example(name).vessel.openings
    places = {(opening.kind, *opening.at) for opening in openings}
    assert places == {(kind, x, -y, z) for kind, x, y, z in places}
    assert {opening.kind for opening in openings} == {"unprotected", "weathertight", "watertight"}
    assert all(opening.space for opening in openings)


def test_tanker_carries_her_cargo_two_metres_inside_the_shell():
    ship = ship_of("product_tanker")
    triangles = ship.hull.mesh.triangles
    shell = triangles[triangles[:, :, 2].min(axis=1) < 18]
    cargo = [tank for tank in ship.tanks.values() if tank.tank.content == "cargo"]
    corners = np.vstack([tank.solid.mesh.vertices for tank in cargo])
    corners = corners[(corners[:, 1] > 0) & (corners[:, 2] < 18)]
    assert len(cargo) == 14
    for corner in corners:
        near = shell[np.abs(shell[:, :, 0] - corner[0]).min(axis=1) < 8]
        closest = trimesh.triangles.closest_point(near, np.tile(corner, (len(near), 1)))
        assert np.linalg.norm(closest - corner, axis=1).min() >= 2, corner


@each_example
def test_only_the_iced_trawler_fails(name):
    verdicts = {result.name: result.verdict for result in results_of(name) if result.verdict != "pass"}
    assert verdicts == ({FAILING: "fail"} if name == "trawler" else {})


def test_trawler_passes_once_the_haul_is_stowed_as_her_notes_say():
    ship = ship_of("trawler")
    iced = ship.vessel.condition(FAILING)
    items = [item.model_copy(update={"lcg": 15, "vcg": 2.2}) if "haul" in item.name else item for item in iced.items]
    assert calculate_condition(ship, iced.model_copy(update={"items": tuple(items)})).verdict == "pass"


@each_example
def test_conditions_float_as_a_master_would_load_them(name):
    vessel = example(name).vessel
    for result in results_of(name):
        # A ferry, or a tanker in ballast, is wider for her draught than the ships behind the Code's roll formula.
        wide = name in ("ferry", "product_tanker") and vessel.breadth / result.draught_mid >= 3.5
        assert [warning for warning in result.warnings if not (wide and "roll formula" in warning)] == []
        assert result.heel == pytest.approx(0, abs=1e-3)
        assert -0.001 < result.trim / vessel.length_bp < (0.04 if name == "trawler" else 0.015), result.name
    assert 0 <= vessel.summer_draught - max(result.draught_mid for result in results_of(name)) < 0.06


def test_tanker_survives_marpol_damage_at_her_deepest():
    ship = ship_of("product_tanker")
    result = calculate_damage(
        ship.with_vessel(ship.vessel.model_copy(update={"conditions": ship.vessel.conditions[:1]}))
    )
    assert [(rule.rule, rule.verdict) for rule in result.rules] == [("marpol", "pass")]
    assert not result.plan.warnings
    assert len(result.entries()) > 100


def test_written_files_read_back_as_the_same_ships(tmp_path):
    folder = tmp_path / "new" / "ships"
    assert main(["examples", str(folder)]) == 0
    assert len(list(folder.iterdir())) == 8
    for name in example_names():
        assert read_vessel_path(folder / f"{name}.yaml").digest == example(name).digest
        assert (folder / f"{name}.yaml").read_text(encoding="utf-8").startswith("# A ")


@each_example
def test_calc_gives_the_same_results_from_the_written_file(name, tmp_path, capsys):
    main(["examples", str(tmp_path)])
    capsys.readouterr()
    # Every damage case in every condition would take longer than all the other tests together.
    path = tmp_path / f"{name}.yaml"
    path.write_text(json.dumps({**yaml.safe_load(path.read_bytes()), "damage_rules": [], "subdivision": None}))
    assert main(["calc", str(path), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)["conditions"]
    assert [row["verdict"] for row in printed] == [result.verdict for result in results_of(name)]
    assert [row["gm_fluid"] for row in printed] == pytest.approx([result.gm_fluid for result in results_of(name)])


def test_an_edited_example_is_replaced_only_on_request(tmp_path, capsys):
    assert main(["examples", str(tmp_path)]) == main(["examples", str(tmp_path)]) == 0
    edited = tmp_path / "ferry.yaml"
    edited.write_text("name: My own ferry")
    assert main(["examples", str(tmp_path)]) == 2
    assert "ferry.yaml" in capsys.readouterr().err
    assert edited.read_text() == "name: My own ferry"
    assert main(["examples", str(tmp_path), "--overwrite"]) == 0
    assert edited.read_bytes() == example_files("ferry")["ferry.yaml"]


def test_a_file_in_place_of_the_folder_is_refused(tmp_path, capsys):
    (tmp_path / "ships").touch()
    assert main(["examples", str(tmp_path / "ships")]) == 2
    assert "is a file, not a folder" in capsys.readouterr().err


def test_an_unknown_example_names_the_choices():
    with pytest.raises(InputError, match="general_cargo, product_tanker, trawler, ferry"):
        example("yacht")
