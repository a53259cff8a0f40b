"""The process that `cad.py` starts: a file on standard input, its meshes as NumPy arrays on standard output."""

import ctypes
import io
import json
import os
import signal
import sys
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import split_quads
from calc_engine.geometry.mesh import Floats, Mesh
from calc_engine.geometry.repair.surface import WIDEST_GAP

Named = list[tuple[str, Mesh]]

# The most that a facet may stand off its surface, as a share of the mean of breadth and height: 10 mm on a coaster.
_DEFLECTION = 7e-4
_RHINO_UNITS = {"Meters": "m", "Centimeters": "cm", "Millimeters": "mm", "Feet": "ft", "Inches": "in"}
_DEEPEST_BLOCK = 8
_PR_SET_PDEATHSIG = 1


def main(format: str) -> None:
    if sys.platform == "linux":  # A worker that is killed cannot stop this process itself.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    # The libraries print to standard output, so the result leaves by a copy of it.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    data = sys.stdin.buffer.read()
    try:
        meshes, stated = _rhino(data) if format == "Rhino" else _surfaces(data, format)
        ceilings.check_triangles(sum(len(mesh.faces) for _, mesh in meshes))
    except InputError as error:
        meshes, stated = [], {"error": str(error)}
    arrays: dict[str, Any] = {"stated": json.dumps({**stated, "names": [name for name, _ in meshes]})}
    for number, (_, mesh) in enumerate(meshes):
        arrays |= {f"vertices{number}": mesh.vertices, f"faces{number}": mesh.faces}
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    with output:
        output.write(buffer.getbuffer())


def _surfaces(data: bytes, format: str) -> tuple[Named, dict[str, Any]]:
    """Meshed once coarsely to learn the size, and then to a tolerance that suits it."""
    points = np.concatenate([mesh.vertices for _, mesh in _tessellated(data, format, 0.05, relative=True)])
    length, breadth, height = np.sort(np.ptp(points, axis=0))[::-1]
    # Surfaces that are not joined are meshed apart, and the gap between them must stay narrow enough to close.
    millimetres = max(1000 * float(min(_DEFLECTION * np.sqrt(breadth * height), WIDEST_GAP / 2 * length)), 0.01)
    return _tessellated(data, format, millimetres, relative=False), {"units": "m", "units_fixed": True}


def _tessellated(data: bytes, format: str, deflection: float, relative: bool) -> Named:
    import cascadio
    import trimesh

    angle = 1.0 if relative else 0.5
    glb = cascadio.load(data, format.lower(), tol_linear=deflection, tol_angular=angle, tol_relative=relative)
    if not glb:
        raise InputError(f"the {format} file is damaged, or holds no surfaces")
    scene = trimesh.load_scene(io.BytesIO(glb), file_type="glb", process=False)
    # cascadio gives STEP in metres and IGES in millimetres, whatever the file's own unit.
    scale = 0.001 if format == "IGES" else 1.0
    meshes = []
    for node in scene.graph.nodes_geometry:
        transform, name = scene.graph[node]
        if isinstance(geometry := scene.geometry[name], trimesh.Trimesh):
            mesh = _transformed(Mesh(np.array(geometry.vertices), np.array(geometry.faces)), transform)
            meshes.append((str(name) if format == "STEP" else "", Mesh(mesh.vertices * scale, mesh.faces)))
    if not meshes:
        raise InputError(f"the {format} file holds no surfaces, only curves or points")
    return meshes


def _rhino(data: bytes) -> tuple[Named, dict[str, Any]]:
    rhino3dm: Any = import_module("rhino3dm")  # Its type stubs leave out much that it has.
    model = rhino3dm.File3dm.FromByteArray(data)
    if model is None:
        raise InputError("the Rhino file is damaged, or from a newer Rhino than can be read")
    layers = {layer.Index: layer for layer in model.Layers}
    by_id = {item.Attributes.Id: item for item in model.Objects}
    meshes, hidden = [], 0
    for item in model.Objects:
        layer = layers.get(item.Attributes.LayerIndex)
        if item.Attributes.IsInstanceDefinitionObject:
            continue
        if not item.Attributes.Visible or (layer and not layer.Visible):
            hidden += isinstance(item.Geometry, rhino3dm.Mesh | rhino3dm.Brep | rhino3dm.Surface)
            continue
        name = item.Attributes.Name or (layer.Name if layer else "")
        meshes += [(name, mesh) for mesh in _rhino_meshes(item.Geometry, model, by_id, 0)]
    warnings = [f"Hidden objects in the Rhino file were left out ({hidden})."] if hidden else []
    return meshes, {"units": _RHINO_UNITS.get(model.Settings.ModelUnitSystem.name), "warnings": warnings}


def _rhino_meshes(geometry: Any, model: Any, by_id: dict[Any, Any], depth: int) -> Iterator[Mesh]:
    """A mesh, the meshes that Rhino saved to shade a surface, or those of a block."""
    rhino3dm: Any = import_module("rhino3dm")  # Its type stubs leave out much that it has.
    found: list[Any] = []
    if isinstance(geometry, rhino3dm.InstanceReference) and depth < _DEEPEST_BLOCK:
        matrix = np.array([[getattr(geometry.Xform, f"M{row}{column}") for column in range(4)] for row in range(4)])
        for member in model.InstanceDefinitions.FindId(geometry.ParentIdefId).GetObjectIds():
            for mesh in _rhino_meshes(by_id[member].Geometry, model, by_id, depth + 1):
                yield _transformed(mesh, matrix)
    elif isinstance(geometry, rhino3dm.Mesh):
        found = [geometry]
    elif isinstance(geometry, rhino3dm.Brep):
        found = [face.GetMesh(rhino3dm.MeshType.Any) for face in geometry.Faces]
    elif isinstance(geometry, rhino3dm.Extrusion):
        found = [geometry.GetMesh(rhino3dm.MeshType.Any)]
    elif isinstance(geometry, rhino3dm.Surface | rhino3dm.SubD):
        found = [None]
    for saved in found:
        if saved is None:
            raise InputError(
                "the Rhino file has surfaces without meshes; shade the view and save it without 'Save small', "
                "or export it as STEP"
            )
        ceilings.check_triangles(len(saved.Faces))
        vertices = np.array([(point.X, point.Y, point.Z) for point in saved.Vertices]).reshape(-1, 3)
        quads = np.array([saved.Faces[index] for index in range(len(saved.Faces))], dtype=np.int64).reshape(-1, 4)
        is_triangle = quads[:, 2] == quads[:, 3]
        yield Mesh(vertices, np.concatenate([quads[is_triangle, :3], split_quads(vertices, quads[~is_triangle])]))


def _transformed(mesh: Mesh, matrix: Floats) -> Mesh:
    faces = mesh.faces[:, ::-1] if np.linalg.det(matrix[:3, :3]) < 0 else mesh.faces
    return Mesh(mesh.vertices @ matrix[:3, :3].T + matrix[:3, 3], faces)


if __name__ == "__main__":
    main(sys.argv[1])
