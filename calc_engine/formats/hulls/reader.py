"""Telling one geometry format from another, by content first and by name second."""

import re
from importlib import import_module

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.archives import Archive, gunzip, is_gzip, is_zip
from calc_engine.formats.hulls.drawing import Drawing
from calc_engine.formats.hulls.stl import is_binary_stl
from calc_engine.formats.text import decode, is_wide

CAD_FORMATS = ("STEP", "IGES", "Rhino")
SUFFIXES = {
    **dict.fromkeys(("stl", "stlb", "stla"), "stl"),
    "obj": "obj",
    "ply": "ply",
    **dict.fromkeys(("step", "stp"), "STEP"),
    **dict.fromkeys(("iges", "igs"), "IGES"),
    "3dm": "Rhino",
    "gdf": "gdf",
    **dict.fromkeys(("gf", "gf1", "gft"), "gf"),
    **dict.fromkeys(("csv", "tsv", "txt", "xlsx", "xlsm", "xls"), "offsets"),
}
_SIGNATURES = {
    "ply": rb"\Aply\s",
    "STEP": rb"\A\s*ISO-10303-21",
    "Rhino": rb"\A3D Geometry File Format",
    "IGES": rb"\A[^\n]{72}S[ 0]{6}1\s",
    "stl": rb"(?is)\A\s*solid\b.*facet\s+normal",
    "gf": rb"(?m)^\*[ \t\r]*\n.*\n[ \t]*\d+[ \t\r]*$",
    "obj": rb"(?m)^v[ \t]+-?[\d.]",
}


def read_drawing(data: bytes, name: str) -> Drawing:
    """Only the reader that is needed is imported: the command line waits for each."""
    data, name = unpacked(data, name)
    format = detect(data, name)
    if format in CAD_FORMATS:
        return import_module("calc_engine.formats.hulls.cad").read_cad(data, format)
    return getattr(import_module(f"calc_engine.formats.hulls.{format}"), f"read_{format}")(data)


def unpacked(data: bytes, name: str) -> tuple[bytes, str]:
    """The file inside a gzip, or inside a zip that holds one, with wide text as UTF-8."""
    ceilings.check_size(len(data), ceilings.LARGEST_FILE)
    if is_gzip(data):
        data, name = gunzip(data), re.sub(r"(?i)\.gz$", "", name)
    elif is_zip(data) and "[Content_Types].xml" not in (archive := Archive(data)):
        members = [member for member in archive if _suffix(member) in SUFFIXES and _suffix(member) != "txt"]
        if len(members) != 1:
            raise InputError(f"the zip must hold one geometry file, but it holds {len(members)}")
        data, name = archive[members[0]], members[0]
    if not data.strip():
        raise InputError("the file is empty")
    if is_wide(data) and not is_binary_stl(data):
        data = decode(data).text.encode()
    return data if is_binary_stl(data) else data.removeprefix(b"\xef\xbb\xbf"), name


def detect(data: bytes, name: str) -> str:
    if is_zip(data):
        return "offsets"
    head = data[:4000]
    if is_binary_stl(data) and not head.startswith((b"ply\n", b"ply\r", b"3D Geometry")):
        return "stl"
    for format, signature in _SIGNATURES.items():
        if re.search(signature, head):
            return format
    if _suffix(name) not in SUFFIXES:
        raise InputError(
            "the format is not one that can be read: STL, OBJ, PLY, STEP, IGES, Rhino 3dm, WAMIT GDF, GHS GF, "
            "or offsets in CSV or XLSX"
        )
    return SUFFIXES[_suffix(name)]


def _suffix(name: str) -> str:
    return name.rpartition(".")[2].lower()
