"""Every geometry format gives the same solid; placement; limits."""

import base64
import gzip
import itertools
import struct

import numpy as np
import pytest
import rhino3dm

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.archives import pack
from calc_engine.formats.hulls.gf import parse_gf
from calc_engine.formats.hulls.ply import write_solid
from calc_engine.formats.hulls.reader import read_drawing
from calc_engine.formats.placement import propose, rotation
from calc_engine.formats.solids import load_solid
from calc_engine.geometry.booleans import box_mesh
from calc_engine.model import Particulars, Shape
from tests.support import geometry_files as files
from tests.support.geometry_files import GF, VOLUME, hull

FOOT = 0.3048
PARTICULARS = Particulars(name="A", length_bp=58, breadth=12, depth=6)
GRID = files.offset_grid()


def load(data, name, is_hull=True, **placement):
    return load_solid(data, Shape(file=name, **placement), is_hull)


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.stl", lambda: files.binary_stl(hull())),
        ("a.STL", lambda: files.text_stl(hull()).upper().replace(b"\n", b"\r\n")),
        ("a.stl", lambda: files.text_stl(hull()).replace(b".", b",")),
        ("a.stl", lambda: files.text_stl(hull()).decode().encode("utf-16")),
        ("a.stl", lambda: b"".join(files.text_stl(piece, name) for name, piece in files.hull_pieces().items())),
        ("a.stl.gz", lambda: gzip.compress(files.binary_stl(hull()))),
        ("a.zip", lambda: pack({"hull/a.obj": files.obj(hull()), "hull/a.mtl": b""})),
        ("misnamed.stl", lambda: files.obj(hull())),
        ("a.ply", lambda: files.ply(hull())),
        ("a.ply", lambda: files.ply(hull(), "ascii")),
        ("a.gdf", lambda: files.gdf(hull())),
        ("a.csv", lambda: files.csv(files.offset_rows())),
        ("a.txt", lambda: files.csv(files.offset_rows()[1:], " ")),
        ("a.csv", lambda: files.csv(sorted(files.offset_rows()[1:], key=lambda row: row[2]))),
        ("a.csv", lambda: files.csv(files.offset_rows(half=False), ";").replace(b".", b",")),
        ("a.csv", lambda: files.csv([["Offsets"], [], *GRID])),
        ("a.csv", lambda: files.csv([["Station", *GRID[0]], *([n, *row] for n, row in enumerate(GRID[1:]))], "\t")),
        ("a.csv", lambda: files.csv([["z \\ x", 0, 12, 36, 60], *list(zip(*GRID, strict=True))[1:]])),
        ("a.csv", lambda: files.csv([["", 0, 12, 36, 60], *list(zip(*GRID, strict=True))[1:]])),
        ("a.csv", lambda: files.csv([[*GRID[0], "Remarks"], ["-", *["[m]"] * 3], [*GRID[1], "transom"], *GRID[2:]])),
        ("a.xlsx", lambda: files.xlsx([["Notes"]], Offsets=[[None, 0, 3, 6], *GRID[1:]])),
    ],
)
def test_every_format_gives_the_same_hull(name, write):
    mesh = load(write(), name, units="m").mesh
    assert mesh.volume == pytest.approx(VOLUME, rel=1e-6)
    assert mesh.bounds == pytest.approx(np.array([[0, -6, 0], [60, 6, 6]]))


def test_rhino_and_iges_files_state_their_own_unit():
    assert load(files.rhino(hull() * 1000), "a.3dm").mesh.volume == pytest.approx(VOLUME, rel=1e-6)
    assert load(files.iges_box(100, 20, 10, "FT"), "a.igs", units="ft").mesh.volume == pytest.approx(20_000 * FOOT**3)


def test_rhino_blocks_hidden_objects_and_surfaces_without_meshes():
    model = rhino3dm.File3dm.FromByteArray(files.rhino(hull(), "Meters"))
    mesh, attributes = model.Objects[0].Geometry, rhino3dm.ObjectAttributes()
    block = model.InstanceDefinitions.Add("Hull", "", "", "", rhino3dm.Point3d(0, 0, 0), (mesh,), (attributes,))
    beside = rhino3dm.Transform.Translation(0, 20, 0)
    model.Objects.AddInstanceObject(rhino3dm.InstanceReference(model.InstanceDefinitions[block].Id, beside))
    ball = rhino3dm.Sphere(rhino3dm.Point3d(0, 0, 0), 3).ToBrep()
    attributes.Visible = False
    model.Objects.AddBrep(ball, attributes)
    solid = load(base64.b64decode(model.Encode()), "a.3dm")
    assert solid.mesh.volume == pytest.approx(2 * VOLUME, rel=1e-6)
    assert "Hidden objects" in solid.report.warnings[0]
    model.Objects.AddBrep(ball)
    with pytest.raises(InputError, match="surfaces without meshes"):
        load(base64.b64decode(model.Encode()), "a.3dm")


@pytest.mark.parametrize("name", ["a.stp", "a.3dm"])
def test_a_damaged_cad_file_is_refused(name):
    data = {"a.stp": b"ISO-10303-21;\nDATA;#1=(;END-ISO-10303-21;", "a.3dm": files.rhino(hull())[:900]}[name]
    with pytest.raises(InputError, match=r"damaged|no surface"):
        load(data, name)


def test_an_obj_with_concave_faces_negative_indices_and_parts():
    outline = [(4, 1), (1, 1), (1, 4), (0, 4), (0, 0), (4, 0)]
    lines = ["o L", *(f"v {x} {y} {z}" for z in (0, 2) for x, y in outline), "f 6 5 4 3 2 1", "f -6 -5 -4 -3 -2 -1"]
    lines += [f"f {i + 1} {(i + 1) % 6 + 1} {(i + 1) % 6 + 7} {i + 7}" for i in range(6)]
    lines += [
        "o Tip",
        "v 9 0 0",
        "v 10 0 0",
        "v 9 1 0",
        "v 9 0 6",
        "f 13 15 14",
        "f 13 14 16",
        "f 14 15 16",
        "f 15 13 16",
    ]
    data = "\n".join(lines).encode()
    assert [load(data, "a.obj", units="m", part=part).mesh.volume for part in (None, "l", "Tip")] == pytest.approx(
        [15, 14, 1]
    )
    with pytest.raises(InputError, match=r"part: .*'L', 'Tip'"):
        load(data, "a.obj", units="m", part="Keel")


def test_gdf_takes_its_unit_from_gravity_and_mirrors_as_it_says():
    quarter = box_mesh((0, 50), (0, 10), (-5, 0)).triangles
    solid = load(files.gdf(quarter, 32.174, "1 1"), "a.gdf", half=True)
    assert solid.mesh.volume == pytest.approx(10_000 * FOOT**3)
    assert solid.report.wetted_only


def test_gf_hull_tank_and_critical_point():
    assert load(GF, "a.gf").mesh.volume == pytest.approx((160_000 - 1600) * FOOT**3)
    tank = load(GF, "a.gf", is_hull=False, part="fuel.s").mesh
    assert tank.bounds / FOOT == pytest.approx(np.array([[40, -15, 0], [60, 0, 4]]))
    assert parse_gf(GF).critical_points == [("Vent", (30, -10, 25))]
    with pytest.raises(InputError, match="units: is required"):
        load(GF.replace(b"P:M", b"\\Generated with FREE!ship"), "a.gf")


def test_a_gf_shape_off_the_centreline_makes_two_bodies():
    mesh = load(
        GF.replace(b"\n0,0\n15", b"\n5,0\n15").replace(b"\n0,4\n", b"\n5,4\n").replace(b"S\n1\n0.98", b"S\n0\n1"),
        "a.gf",
        False,
        part="FUEL.S",
    ).mesh
    assert mesh.volume == pytest.approx(2 * 20 * 10 * 4 * FOOT**3)


def test_empty_cells_of_a_grid_are_outside_the_hull():
    grid = [["x (m)", 0, 1, 2], [0, "", 2, 2], [10, 2, 2, 2], [20, 2, 2, "-"]]
    assert load(files.csv(grid), "a.csv").mesh.volume == pytest.approx(2 * 10 * 6)
    with pytest.raises(InputError, match="x = 10, z = 1 is empty"):
        load(files.csv([*grid[:2], [10, 2, "", 2]]), "a.csv")
    with pytest.raises(InputError, match=r"row 3, column C: '2.o' is not a number"):
        load(files.csv([*grid[:2], [10, 2, "2.o", 2]]), "a.csv")


def test_station_numbers_and_a_deck_line_are_not_misread():
    with pytest.raises(InputError, match="numbered, not measured"):
        load(files.csv([["Station", 0, 3], [0, 4, 5], [5, 5, 6], [10, 0, 0]]), "a.csv", units="m")
    with pytest.raises(InputError, match="row 2, column D: has no height"):
        load(files.csv([["x", 0, 3, "Deck"], [0, 4, 5, 6], [50, 5, 6, 6]]), "a.csv", units="m")


def test_a_missing_unit_is_an_error_that_proposes_one():
    with pytest.raises(InputError, match=r"units: is required.*`units: mm` that is 60 m"):
        load(files.binary_stl(hull() * 1000), "a.stl")
    with pytest.raises(InputError, match=r"units: .*check both"):
        load(files.binary_stl(hull() * 1000), "a.stl", units="m")


AXES = ("x", "-x", "y", "-y", "z", "-z")


@pytest.mark.parametrize(("bow", "up"), [(b, u) for b, u in itertools.product(AXES, AXES) if b[-1] != u[-1]])
def test_no_choice_of_axes_is_a_reflection(bow, up):
    solid = load(files.text_stl(box_mesh((1, 2), (3, 5), (6, 9)).triangles), "a.stl", units="m", bow=bow, up=up)
    assert solid.report.changes == ()


def test_placement_order():
    data = files.text_stl(box_mesh((1, 2), (3, 5), (6, 9)).triangles)
    mesh = load(data, "a.stl", units="cm", scale=100, bow="-x", offset=(10, 0, 1)).mesh
    assert mesh.bounds == pytest.approx(np.array([[8, -5, 7], [9, -3, 10]]))


@pytest.mark.parametrize(
    ("bow", "up", "units"), [("x", "z", "m"), ("-x", "-z", "mm"), ("z", "y", "ft"), ("-y", "z", "in")]
)
@pytest.mark.parametrize("missing", [(), ("deck",)])
def test_the_proposal_brings_a_hull_back(bow, up, units, missing):
    per_metre = {"m": 1, "mm": 1000, "ft": 1 / FOOT, "in": 12 / FOOT}[units]
    data = files.binary_stl((hull(*missing) - (29, 0, 4)) @ rotation(bow, up) * per_metre)
    values, reasons = propose(read_drawing(data, "a.stl"), None, PARTICULARS, True, {})
    assert values == {"units": units, "scale": 1, "bow": bow, "up": up, "half": False, "offset": (29, 0, 4)}
    assert set(reasons) == {"units", "bow", "up", "offset"}


def test_a_repaired_solid_reads_back_bit_for_bit():
    solid = load(files.text_stl((hull("deck") - (0, 0, 6)) / 3), "a.stl", units="ft")
    again = load(write_solid(solid.mesh, solid.report), "a.ply", units="m")
    assert np.array_equal(again.mesh.vertices, solid.mesh.vertices)
    assert np.array_equal(again.mesh.faces, solid.mesh.faces)
    assert again.report == solid.report
    assert again.report.wetted_only and again.report.changes


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="announces 4,000,000,000 triangles"):
        load(bytes(80) + struct.pack("<I", 4_000_000_000) + bytes(100), "a.stl", units="m")
    monkeypatch.setattr(ceilings, "MOST_TRIANGLES", 100)
    for name, write in {"stl": files.binary_stl, "stla": files.text_stl, "obj": files.obj, "ply": files.ply}.items():
        with pytest.raises(InputError, match="the limit is 100"):
            load(write(hull()), f"a.{name}", units="m")
    monkeypatch.setattr(ceilings, "LARGEST_FILE", 2 * ceilings.MEGABYTE)
    for data in (bytes(3_000_000), gzip.compress(bytes(3_000_000)), pack({"a.stl": bytes(3_000_000)})):
        with pytest.raises(InputError, match="limit of 2 MB"):
            load(data, "a.stl", units="m")
