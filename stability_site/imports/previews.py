"""What the import step shows of a geometry file. This is the heavy part, and only a job calls it."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats.archives import pack
from calc_engine.formats.hulls.cad import read_tessellation, tessellate
from calc_engine.formats.hulls.drawing import Drawing
from calc_engine.formats.hulls.ply import write_solid
from calc_engine.formats.hulls.reader import CAD_FORMATS, detect, read_drawing, unpacked
from calc_engine.formats.placement import propose
from calc_engine.formats.solids import placed, solid_of
from calc_engine.geometry.booleans import box_mesh, keep_side, to_manifold
from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.repair.report import Fault
from calc_engine.geometry.repair.topology import joined, welded
from calc_engine.model import Shape, Snapshot, Vessel, parse
from calc_engine.progress import Progress
from stability_site.core.errors import problems_of
from stability_site.imports import ghs
from stability_site.imports.models import Content
from stability_site.vessels.presenting.model_status import ship_of
from stability_site.vessels.presenting.scene3d import HULL_COLOUR, mesh_data

PLACEMENT_KEYS = ("part", "units", "scale", "bow", "up", "half", "offset")
_MOST_PARTS_LISTED = 500
_DOTS_A_FAULT = 150
_FAULT_COLOUR, _DATUM_COLOUR, _SHAPE_COLOUR = "#d92d20", "#0f5e9c", "#e0a030"


@dataclass
class Preview:
    """`found` is shown and kept with the import; `contents` are its large things, by role."""

    found: dict[str, Any]
    contents: dict[str, bytes] = field(default_factory=dict)


def make_preview(
    name: str,
    stored: Mapping[str, bytes],
    snapshot: Snapshot,
    hull: bool,
    given: Mapping[str, Any],
    progress: Progress,
) -> Preview:
    """Read, place and repair. What `given` leaves out of the placement is proposed. A refusal is a finding too."""
    preview = Preview(
        {
            **dict.fromkeys(("format", "placement", "bounds", "volume", "summer_volume", "triangles")),
            **{key: [] for key in ("parts", "fixed", "changes", "warnings", "problems", "faults", "tanks", "points")},
            "reasons": {},
            "wetted_only": False,
        }
    )
    found, vessel, shown, faults = preview.found, snapshot.vessel, None, ()
    try:
        progress(0.05, "Reading the file")
        data, name = unpacked(stored[Content.Role.ORIGINAL], name)
        drawing = _drawing(data, name, stored, preview)
        shape = _placement(drawing, vessel, hull, given, found)
        progress(0.5, "Checking and repairing the surface")
        try:
            solid = solid_of(drawing, shape, hull)
        except InputError:
            shown = welded(joined(placed(drawing, shape, hull)[0]))
            raise
        shown = solid.mesh
        found |= asdict(solid.report) | {"volume": shown.volume, "triangles": len(shown.faces)}
        preview.contents[Content.Role.SOLID] = write_solid(shown, solid.report)
        if hull and vessel.summer_draught:
            found["summer_volume"] = keep_side(to_manifold(shown), (0, 0, -1), -vessel.summer_draught).volume()
        if hull and drawing.format == "GF":
            found["tanks"], found["points"], solids = ghs.contents(data, drawing, shape)
            preview.contents[Content.Role.TANKS] = pack(solids)
    except InputError as error:
        faults = getattr(error, "faults", ())
        found["problems"] = problems_of(error)
        found["faults"] = [{"description": fault.description, "at": fault.at} for fault in faults]
    if shown is not None and len(shown.faces):
        progress(0.9, "Drawing the preview")
        found["bounds"] = shown.bounds.tolist()
        preview.contents[Content.Role.SCENE] = json.dumps(_scene(shown, faults, snapshot, hull)).encode()
    return preview


def _drawing(data: bytes, name: str, stored: Mapping[str, bytes], preview: Preview) -> Drawing:
    if (format := detect(data, name)) not in CAD_FORMATS:
        return read_drawing(data, name)
    tessellation = stored.get(Content.Role.TESSELLATION)
    if tessellation is None:
        tessellation = preview.contents[Content.Role.TESSELLATION] = tessellate(data, format)
    return read_tessellation(tessellation, format)


def _placement(drawing: Drawing, vessel: Vessel, hull: bool, given: Mapping[str, Any], found: dict[str, Any]) -> Shape:
    fixed = ["units"] * drawing.units_fixed + ["bow", "up"] * drawing.axes_fixed + ["half"] * drawing.both_sides
    names = [part.name for part in drawing.parts if part.name]
    found |= {"format": drawing.format, "fixed": fixed, "parts": names[:_MOST_PARTS_LISTED] * (len(drawing.parts) > 1)}
    part = given.get("part") or None
    if not part and drawing.format == "GF" and not (hull and any(part.by_default for part in drawing.parts)):
        part = next((part.name for part in drawing.parts if not part.by_default), None)
    given = {key: value for key, value in given.items() if key not in fixed}
    values, reasons = propose(drawing, part, vessel, hull, given)
    found["placement"] = values | {"part": part}
    found["reasons"] = {key: reason for key, reason in reasons.items() if key not in given}
    return parse(Shape, {**found["placement"], "file": "file"})


def _scene(mesh: Mesh, faults: tuple[Fault, ...], snapshot: Snapshot, hull: bool) -> dict[str, Any]:
    vessel = snapshot.vessel
    bodies = [_body("From the file", mesh, HULL_COLOUR if hull else _SHAPE_COLOUR, 0.35 if faults else 1)]
    around = None if hull else ship_of(snapshot)
    if around:
        bodies.append(_body("Hull", around.hull.mesh, HULL_COLOUR, 0.16))
    else:
        outline = box_mesh((0, vessel.length_bp), (-vessel.breadth / 2, vessel.breadth / 2), (0, vessel.depth))
        bodies.append(_body("L × B × D as given", outline, _DATUM_COLOUR, 0.07))
    bow: dict[str, Any] = {"name": "Forward perpendicular", "group": "The bow belongs here", "colour": _DATUM_COLOUR}
    points = [bow | {"at": (vessel.length_bp, 0, z)} for z in np.linspace(0, 1.5 * vessel.depth, 7).tolist()]
    for fault in faults:
        dots = [fault.at, *_dots(np.array(fault.edges))]
        points += [{"name": str(fault), "group": "Fault", "colour": _FAULT_COLOUR, "at": dot} for dot in dots]
    return {"bodies": bodies, "points": points}


def _body(name: str, mesh: Mesh, colour: str, opacity: float) -> dict[str, Any]:
    return {"name": name, "group": name, "colour": colour, "opacity": opacity, "mesh": mesh_data(mesh)}


def _dots(edges: np.ndarray) -> list[Any]:
    """Points spread evenly along a fault's edges."""
    if not len(edges):
        return []
    run = np.cumsum(np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1) + 1e-12)
    edge, along = np.divmod(
        np.interp(np.linspace(0, run[-1], _DOTS_A_FAULT, endpoint=False), [0, *run], range(len(run) + 1)), 1
    )
    start, end = edges[edge.astype(int)].transpose(1, 0, 2)
    return (start + along[:, None] * (end - start)).round(3).tolist()
