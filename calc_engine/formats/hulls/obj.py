"""Wavefront OBJ: its vertices and faces, with objects or groups as parts."""

import io
from array import array

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import Drawing, checked_mesh, triangulated
from calc_engine.formats.text import decode

_MOST_PARTS = 2000


def read_obj(data: bytes) -> Drawing:
    ceilings.check_triangles(data.count(b"\nf "))
    text = decode(data).text.replace("\\\n", " ")
    naming = "o" if text.startswith("o ") or "\no " in text else "g"
    coordinates = array("d")
    parts: dict[str, list[list[int]]] = {"": []}
    polygons = parts[""]
    for number, line in enumerate(io.StringIO(text), 1):
        word, *rest = line.partition("#")[0].split() or [""]
        try:
            if word == "v":
                x, y, z = (float(value.replace(",", ".")) for value in rest[:3])
                coordinates.extend((x, y, z))
            elif word == "f":
                polygons.append(_face(rest, len(coordinates) // 3))
            elif word == naming and len(parts) < _MOST_PARTS:
                polygons = parts.setdefault(" ".join(rest), [])
            elif word == "surf":
                raise InputError(f"line {number}: the file holds NURBS surfaces; export it as a mesh, or as STEP")
        except InputError:
            raise
        except ValueError:
            needs = "a vertex needs three numbers" if word == "v" else "a face needs the numbers of its vertices"
            raise InputError(f"line {number}: {needs}") from None
    vertices = np.array(coordinates).reshape(-1, 3)
    meshes = ((name, checked_mesh(vertices, triangulated(vertices, faces))) for name, faces in parts.items() if faces)
    return Drawing.of("OBJ", meshes)


def _face(corners: list[str], vertices: int) -> list[int]:
    numbers = [int(corner.partition("/")[0]) for corner in corners]
    if len(numbers) < 3 or not all(0 < abs(number) < 2**31 for number in numbers):
        raise ValueError
    return [number - 1 if number > 0 else vertices + number for number in numbers]
