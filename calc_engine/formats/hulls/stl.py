"""STL, binary or text."""

import re
from collections.abc import Iterator

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import Drawing, checked_mesh
from calc_engine.geometry.mesh import Floats, Mesh

_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(rb"vertex[ \t]+(\S+[ \t]+\S+[ \t]+\S+)")
_END = re.compile(rb"end ?solid[^\r\n]*")
_NAME = re.compile(rb"solid[ \t]*([^\r\n]{0,120})", re.IGNORECASE)
_BLOCK = 1 << 23


def is_binary_stl(data: bytes) -> bool:
    """By its length: many binary files also start with `solid`."""
    return 0 <= len(data) - 84 - _RECORD.itemsize * _stated_count(data) < _RECORD.itemsize and b"\0" in data[:1000]


def read_stl(data: bytes) -> Drawing:
    if is_binary_stl(data) or b"\0" in data[:1000]:
        return Drawing.of("STL", [("", _binary(data))])
    return Drawing.of("STL", _text_solids(data))


def _stated_count(data: bytes) -> int:
    return int.from_bytes(data[80:84], "little")


def _binary(data: bytes) -> Mesh:
    stated, (held, spare) = _stated_count(data), divmod(max(len(data) - 84, 0), _RECORD.itemsize)
    # A writer that streams its triangles may never come back to fill in their count.
    if stated != held and (stated or spare):
        raise InputError(f"the STL file is damaged or cut short: it announces {stated:,} triangles and holds {held:,}")
    ceilings.check_triangles(held)
    return checked_mesh(np.frombuffer(data, _RECORD, held, min(84, len(data)))["corners"])


def _text_solids(data: bytes) -> Iterator[tuple[str, Mesh]]:
    text = data if b"vertex" in data[:2000] else data.lower()
    ceilings.check_triangles(text.count(b"endloop"))
    start = 0
    for end in _END.finditer(text):
        name = _NAME.search(data, start, end.start())
        first = name.end() if name and b"facet" not in name[1].lower() else start
        corners = _corners(text, first, end.start())
        if len(corners) % 3 or len(corners) != 3 * text.count(b"loop", first, end.start()) / 2:
            raise InputError(f"the STL file is damaged: a facet after line {_line(text, start)} lacks a vertex")
        yield name[1].decode(errors="replace") if name and first != start else "", checked_mesh(corners)
        start = end.end()
    if text.find(b"vertex", start) >= 0:
        raise InputError("the STL file is cut short: it does not end with `endsolid`")


def _corners(text: bytes, start: int, stop: int) -> Floats:
    blocks = [np.empty(0)]
    while start < stop:
        end = text.find(b"endloop", start + _BLOCK, stop)
        end = stop if end < 0 else end
        try:
            # Some exporters follow the computer's locale, and write decimal commas.
            words = b" ".join(_VERTEX.findall(text, start, end)).replace(b",", b".").split()
            blocks.append(np.fromiter(map(float, words), dtype=float, count=len(words)))
        except ValueError:
            raise InputError(f"line {_faulty_line(text, start)}: a vertex needs three numbers") from None
        start = end
    return np.concatenate(blocks).reshape(-1, 3)


def _faulty_line(text: bytes, start: int) -> int:
    for match in _VERTEX.finditer(text, start):
        try:
            list(map(float, match[1].replace(b",", b".").split()))
        except ValueError:
            return _line(text, match.start())
    return _line(text, start)


def _line(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, position) + 1
