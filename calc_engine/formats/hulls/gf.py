"""The GHS geometry file: shapes made of sections, components that place them, and parts that group those.

Its axes run aft, to starboard and up. They are turned into the ship's here; lengths stay in the file's unit.
"""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import Drawing, Part
from calc_engine.formats.hulls.lofting import Section, loft
from calc_engine.formats.text import decode
from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.repair.report import Position

BUOYANT, TANK = 1, 4
_MARKER = re.compile(r"\*{1,4}|\*CRT", re.IGNORECASE)


@dataclass(frozen=True)
class Component:
    """`effectiveness` scales its volume: a tank's permeability, or if negative, a deduction."""

    name: str
    mesh: Mesh
    effectiveness: float


@dataclass(frozen=True)
class GhsPart:
    name: str
    fluid: str
    kind: int
    specific_gravity: float
    components: tuple[Component, ...]
    sounding_tube: tuple[Position, ...]


@dataclass
class GhsFile:
    parts: list[GhsPart] = field(default_factory=list)
    critical_points: list[tuple[str, Position]] = field(default_factory=list)
    from_freeship: bool = False


@dataclass
class _Record:
    """The lines between two markers, each with its number in the file."""

    marker: str
    number: int
    lines: list[tuple[int, str]] = field(default_factory=list)
    place: int = 0

    @property
    def remains(self) -> bool:
        return self.place < len(self.lines)

    def text(self, what: str) -> str:
        if not self.remains:
            raise InputError(f"line {self.number}: the record ends here, but {what} should follow")
        self.number, line = self.lines[self.place]
        self.place += 1
        return line

    def numbers(self, what: str, count: int) -> list[float]:
        line = ""
        while not line:
            line = self.text(what)
        try:
            values = [float(word) for word in line.replace(",", " ").split()[:count]]
        except ValueError:
            values = []
        if len(values) < count or not all(math.isfinite(value) and abs(value) < 1e9 for value in values):
            raise self.error(f"expected {what}, but found '{line[:40]}'")
        return values

    def count(self, what: str) -> int:
        return self.whole(self.numbers(what, 1)[0], what)

    def whole(self, value: float, what: str) -> int:
        if value != int(value) or not 0 <= value <= len(self.lines):
            raise self.error(f"{value:g} cannot be {what}")
        return int(value)

    def point(self, what: str) -> Position:
        aft, starboard, up = self.numbers(f"{what} (three numbers)", 3)
        return 0.0 - aft, 0.0 - starboard, up

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.number}: {message}")


def read_gf(data: bytes) -> Drawing:
    ghs = parse_gf(data)
    parts, warnings = [], []
    for part in ghs.parts:
        pieces = tuple(component.mesh for component in part.components if component.effectiveness > 0)
        deductions = tuple(component.mesh for component in part.components if component.effectiveness < 0)
        if pieces:
            parts.append(Part(part.name, pieces, deductions, by_default=part.kind == BUOYANT))
        for component in part.components if part.kind == BUOYANT else ():
            if abs(component.effectiveness) not in (0, 1):
                warnings.append(
                    f"The file gives '{component.name}' an effectiveness of {component.effectiveness:g}, "
                    "but its whole volume is counted."
                )
    if not parts:
        raise InputError("the GF file defines no part")
    units = None if ghs.from_freeship else "ft"
    return Drawing(
        "GF", tuple(parts), units, axes_fixed=True, both_sides=True, loose_parts=False, warnings=tuple(warnings)
    )


def parse_gf(data: bytes) -> GhsFile:
    ceilings.check_size(len(data), ceilings.LARGEST_TABLE)
    header, *records = _records(decode(data).text)
    # FREE!ship writes its project's unit where the format asks for feet.
    ghs = GhsFile(from_freeship=any("free!ship" in line.lower() for _, line in header.lines))
    shapes: dict[str, list[Section]] = {}
    components: dict[str, Component] = {}
    triangles = 0
    for record in records:
        if record.marker == "*":
            name = record.text("the shape's name").upper()
            shapes[name] = _sections(record)
        elif record.marker == "**":
            component = _component(record, shapes)
            components[component.name.upper()] = component
            ceilings.check_triangles(triangles := triangles + len(component.mesh.faces))
        elif record.marker == "***":
            ghs.parts.append(_part(record, components))
        elif record.marker == "*CRT":
            number, _, description = record.text("the critical point's name").partition(",")
            ghs.critical_points.append((description.strip() or f"Point {number}", record.point("its position")))
        else:
            ceilings.check_triangles(sum(len(c.mesh.faces) for part in ghs.parts for c in part.components))
            return ghs
    raise InputError("the GF file is cut short: it does not end with ****")


def _records(text: str) -> list[_Record]:
    records = [_Record("", 1)]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if _MARKER.fullmatch(line):
            records.append(_Record(line.upper(), number))
        elif line or (records[-1].marker == "***" and len(records[-1].lines) == 1):  # A fluid may have no name.
            records[-1].lines.append((number, line))
    return records


def _sections(record: _Record) -> list[Section]:
    sections: list[Section] = []
    for _ in range(record.count("the number of sections")):
        aft, count = record.numbers("a section's position and its number of points", 2)
        points = [record.numbers("a point (two numbers)", 2) for _ in range(record.whole(count, "a number of points"))]
        # FREE!ship adds knuckles after it has written the count.
        while record.remains and _is_point(record.lines[record.place][1]):
            points.append(record.numbers("a point (two numbers)", 2))
        if sections and -aft > sections[-1][0]:
            raise record.error(f"the section at {aft:g} is out of order; sections run from forward to aft")
        if not points:
            raise record.error(f"the section at {aft:g} has no points")
        sections.append((0.0 - aft, np.array(points) * (-1, 1) + 0.0))
    return sections[::-1]


def _is_point(line: str) -> bool:
    """Two numbers of which the second has decimals, and so cannot be a section's count."""
    return bool(re.fullmatch(r"[-+]?[\d.]+\s*,\s*[-+]?\d*\.\d+", line))


def _component(record: _Record, shapes: dict[str, list[Section]]) -> Component:
    name = record.text("the component's name")
    (side,) = record.numbers("the side (1, -1 or 0)", 1)
    if side not in (-1, 0, 1):
        raise record.error(f"the side must be 1, -1 or 0, but is {side:g}")
    (effectiveness,) = record.numbers("the effectiveness", 1)
    origin = record.point("the shape's origin")
    shape = record.text("the shape's name")
    if shape.upper() not in shapes:
        raise record.error(f"there is no shape named '{shape[:40]}' above this line")
    try:
        mesh = loft([(x, points * (side or 1, 1)) for x, points in shapes[shape.upper()]], mirrored=side == 0)
    except InputError as error:
        raise record.error(f"shape '{shape[:40]}': {error}") from None
    return Component(name, Mesh(mesh.vertices + origin, mesh.faces), effectiveness)


def _part(record: _Record, components: dict[str, Component]) -> GhsPart:
    name = record.text("the part's name").partition("\\")[0]  # A description may follow.
    fluid = record.text("the name of its fluid")
    (kind,) = record.numbers("the part's type", 1)
    (specific_gravity,) = record.numbers("the specific gravity", 1)
    record.point("the reference point")
    members = []
    for _ in range(record.count("the number of components")):
        member = record.text("a component's name")
        if member.upper() not in components:
            raise record.error(f"there is no component named '{member[:40]}' above this line")
        members.append(components[member.upper()])
    has_tube = kind == TANK and record.remains and not record.lines[record.place][1].startswith("-")
    count = record.count("the number of points in the sounding tube") if has_tube else 0
    tube = tuple(record.point("a point of the sounding tube") for _ in range(count))
    return GhsPart(name.strip(), fluid, int(kind), specific_gravity, tuple(members), tube)
