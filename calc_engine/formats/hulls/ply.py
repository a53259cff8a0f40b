"""PLY, which is also the form in which a repaired solid is kept: it holds doubles, and which faces meet."""

import io
import re
import warnings
from urllib.parse import quote, unquote

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import Drawing, checked_mesh, triangulated
from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.repair.report import Change, Report

_LONGEST_HEADER = 1_000_000
_FACE = np.dtype([("count", "u1"), ("corners", "<i4", 3)])
_HEADER = (
    "ply\nformat binary_little_endian 1.0\ncomment Metacentre solid, in metres\n{}"
    "element vertex {}\nproperty double x\nproperty double y\nproperty double z\n"
    "element face {}\nproperty list uchar int vertex_indices\nend_header\n"
)
_OWN_HEADER = re.compile(_HEADER.format("((?:comment .*\n)*)", r"(\d{1,9})", r"(\d{1,9})").encode())
_WETTED = "comment wetted surface only\n"


def write_solid(mesh: Mesh, report: Report) -> bytes:
    """A repaired solid that reads back bit for bit. Its report goes with it, in the header's comments."""
    faces = np.empty(len(mesh.faces), _FACE)
    faces["count"], faces["corners"] = 3, mesh.faces
    lines = [f"change {float(change.volume)!r} {_quoted(change.description)}" for change in report.changes]
    lines += [f"warning {_quoted(warning)}" for warning in report.warnings]
    comments = _WETTED * report.wetted_only + "".join(f"comment {line}\n" for line in lines)
    header = _HEADER.format(comments, len(mesh.vertices), len(faces))
    return b"".join([header.encode(), mesh.vertices.astype("<f8").tobytes(), faces.tobytes()])


def read_ply(data: bytes) -> Drawing:
    own = _OWN_HEADER.match(data, 0, _LONGEST_HEADER)
    if own and len(data) == own.end() + 24 * int(own[2]) + _FACE.itemsize * int(own[3]):
        vertices = np.frombuffer(data, "<f8", 3 * int(own[2]), own.end()).copy()
        mesh = checked_mesh(vertices, np.frombuffer(data, _FACE, offset=own.end() + vertices.nbytes)["corners"])
        report = _report(own[1].decode(errors="replace"))
        return Drawing.of("PLY", [("", mesh)], units="m", repaired=report, wetted_only=report.wetted_only)
    return Drawing.of("PLY", [("", _any_ply(data))])


def _quoted(text: str) -> str:
    """A header holds only ASCII."""
    return quote(text, safe=" ,:;()=`'")


def _report(comments: str) -> Report:
    def text(quoted: str) -> str:
        return "".join(filter(str.isprintable, unquote(quoted)))

    changes = re.findall(r"(?m)^comment change (-?\d{1,20}(?:\.\d+)?(?:e-\d+)?) (.*)", comments)
    return Report(
        tuple(Change(text(description), float(volume)) for volume, description in changes),
        tuple(map(text, re.findall(r"(?m)^comment warning (.*)", comments))),
        _WETTED in comments,
    )


def _any_ply(data: bytes) -> Mesh:
    from trimesh.exchange.ply import load_ply

    header = data[:_LONGEST_HEADER].partition(b"end_header")[0]
    # Comments may be in any encoding, and trimesh reads only UTF-8.
    data = re.sub(rb"(?m)^(comment|obj_info)\b.*\n", b"", header) + data[len(header) :]
    counts = {name: int(count) for name, count in re.findall(rb"element\s+(\w+)\s+(\d{1,18})", header)}
    ceilings.check_triangles(counts.get(b"face", 0))
    if not counts.get(b"face"):
        raise InputError("the PLY file has no faces; a cloud of points must be meshed first")
    damaged = InputError(
        "the PLY file is damaged or cut short, or is binary with faces of mixed kinds; export triangles"
    )
    if sum(counts.values()) > len(data):
        raise damaged
    try:
        with warnings.catch_warnings(action="ignore"):
            loaded = load_ply(io.BytesIO(data), fix_texture=False, skip_materials=True)
        vertices = np.asarray(loaded["vertices"], dtype=float).reshape(counts[b"vertex"], 3)
        # The faces as the file lists them, because a fan would be wrong for a concave one.
        listed = loaded["metadata"]["_ply_raw"]["face"]["data"]
        names = listed.dtype.names if isinstance(listed, np.ndarray) else listed
        corners = listed[next(name for name in names if name.startswith("vertex_ind"))]
        corners = corners["f1"] if corners.dtype.names else corners
        if len(corners) != counts[b"face"]:
            raise damaged
        if corners.ndim == 2 and corners.shape[1] == 3:
            return checked_mesh(vertices, corners)
        return checked_mesh(vertices, triangulated(vertices, corners))
    except InputError:
        raise
    except Exception as error:  # trimesh has no error of its own for a damaged file.
        raise damaged from error
