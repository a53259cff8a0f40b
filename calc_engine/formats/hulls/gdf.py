"""WAMIT's low-order geometric data file: four corners a panel, with the waterline at z = 0."""

import re

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import Drawing, checked_points, split_quads
from calc_engine.formats.text import decode
from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.repair.halves import with_mirror_image

_GRAVITY = {"m": 9.81, "ft": 32.17, "cm": 981.0, "mm": 9810.0, "in": 386.1}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_HEADER = re.compile(
    rf"[^\n]*\n\s*{_NUMBER}[ \t,]+({_NUMBER})[^\n]*\n"  # The title; ULEN and GRAV.
    r"\s*(-?[01])[ \t,]+(-?[01])(?![\d.])[^\n]*\n"  # ISX and ISY.
    r"\s*(\d{1,12})(?![\d.])([^\n]*)\n"  # The number of panels.
)


def read_gdf(data: bytes) -> Drawing:
    text = decode(data).text
    header = _HEADER.match(text[:5000])
    if not header:
        raise InputError("a GDF file starts with a title, then ULEN and GRAV, ISX and ISY, and the number of panels")
    if re.match(r"[ \t,]+-?[1-9]", header[5]):
        raise InputError("this is a higher-order GDF file; export low-order panels (ILOWHI = 0)")
    panels = int(header[4])
    ceilings.check_triangles(2 * panels)
    words = text[header.end() :].replace(",", " ").split()
    if len(words) < 12 * panels:
        raise InputError(f"the GDF file is cut short: it announces {panels:,} panels and holds {len(words) // 12:,}")
    if len(words) >= 12 * (panels + 1):
        raise InputError(f"the GDF file announces {panels:,} panels, but holds numbers for {len(words) // 12:,}")
    corners = checked_points([_number(word, index) for index, word in enumerate(words[: 12 * panels])])
    mesh = Mesh(corners, split_quads(corners, np.arange(len(corners)).reshape(-1, 4)))
    if not panels:
        raise InputError("the GDF file holds no panels")
    try:
        if header[2] == "1":
            mesh = _exchanged(with_mirror_image(_exchanged(mesh)))
        if header[3] == "1":
            mesh = with_mirror_image(mesh)
    except InputError:
        raise InputError("the GDF file asks for a mirror image (ISX or ISY), but has panels on both sides") from None
    gravity = _number(header[1], 0)
    units = next((unit for unit, value in _GRAVITY.items() if abs(gravity / value - 1) < 0.03), None)
    wetted_only = bool(corners[:, 2].max() <= 1e-4 * np.ptp(corners, axis=0).max())
    return Drawing.of("GDF", [("", mesh)], units=units, both_sides=header[3] == "1", wetted_only=wetted_only)


def _number(word: str, index: int) -> float:
    try:
        return float(word.lower().replace("d", "e"))
    except ValueError:
        raise InputError(f"panel {index // 12 + 1}: '{word[:40]}' is not a number") from None


def _exchanged(mesh: Mesh) -> Mesh:
    return Mesh(mesh.vertices[:, [1, 0, 2]], mesh.faces[:, ::-1])
