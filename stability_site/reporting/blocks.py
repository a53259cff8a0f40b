"""The vocabulary in which a feature describes its results once, for pages, PDFs and spreadsheets alike.

Every string is plain text: the renderers escape it. Numbers stay numbers, and `None` is one that was not found.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

Value = str | float | int | None
Points = Sequence[Sequence[float]]

# transverse: y to port, shown `1.20 P`.  heel: positive to starboard, shown `3.2 S`.  trim: `0.40 by stern`.
# status: a word of `formatting.STATUSES` (pass, fail, not_applicable, not_evaluated, ...), shown by icon and word.
Kind = Literal["text", "number", "transverse", "heel", "trim", "status"]
Level = Literal["info", "warning", "fail", "pass"]
Dash = Literal["solid", "dashed", "dotted", "dashdot"]
Symbol = Literal["circle", "square", "diamond", "triangle", "triangle_down", "cross"]


@dataclass(frozen=True)
class Heading:
    """Level 1 is a chapter of a booklet; a presenter starts at 2. `index` lists terms for the booklet's index.

    Without text, it only marks the place for those terms.
    """

    text: str
    level: int = 2
    new_page: bool = False
    index: Sequence[str] = ()


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    numbered: bool = False


@dataclass(frozen=True)
class Notice:
    level: Level
    text: str
    title: str = ""


@dataclass(frozen=True)
class Fact:
    label: str
    value: Value
    unit: str = ""
    decimals: int = 2
    kind: Kind = "number"
    note: str = ""


@dataclass(frozen=True)
class Facts:
    """Labelled values. A string is shown as it is, whatever its `kind`, except as a status."""

    items: Sequence[Fact]
    title: str = ""
    columns: int = 1


@dataclass(frozen=True)
class Column:
    title: str
    unit: str = ""
    decimals: int = 2
    kind: Kind = "number"


@dataclass(frozen=True)
class Cell:
    """A value that needs more than its column gives it. `note` is a second, smaller line."""

    value: Value
    link: str = ""
    decimals: int | None = None
    kind: Kind | None = None
    strong: bool = False
    note: str = ""


Row = Sequence[Value | Cell]


@dataclass(frozen=True)
class Table:
    """`id` names the download, so it is stable and unique within one result.

    A row with one value only is a subheading across the table. `long` is for bulk tables of short cells that never
    wrap (hydrostatics, soundings): they print ruled in fives, and faster. A `form` has boxes to be filled in by hand.
    """

    id: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    title: str = ""
    totals: Sequence[Row] = ()
    note: str = ""
    long: bool = False
    form: bool = False


@dataclass(frozen=True)
class Series:
    """`None` in `y` breaks the line. Without `dash` and `colour` each series gets its own, distinct in print too.

    `labels` are written beside the points. An empty `name` keeps the series out of the legend.
    """

    name: str
    x: Sequence[float | None]
    y: Sequence[float | None]
    mode: Literal["line", "markers", "line_markers"] = "line"
    dash: Dash | None = None
    colour: str | None = None
    symbol: Symbol | None = None
    weight: Literal["thin", "normal", "bold"] = "normal"
    labels: Sequence[str] = ()
    second_axis: bool = False


@dataclass(frozen=True)
class Area:
    """Shading between two curves; `lower` may be one number."""

    name: str
    x: Sequence[float]
    upper: Sequence[float]
    lower: Sequence[float] | float = 0.0
    colour: str | None = None


@dataclass(frozen=True)
class Reference:
    """A line across the chart where `axis` has this value."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""
    dash: Dash = "dashed"


@dataclass(frozen=True)
class Axis:
    title: str
    unit: str = ""
    limits: tuple[float, float] | None = None
    step: float | None = None


@dataclass(frozen=True)
class Chart:
    """`height` is in millimetres of print; a page scales it."""

    id: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    title: str = ""
    areas: Sequence[Area] = ()
    references: Sequence[Reference] = ()
    second_y: Axis | None = None
    equal_aspect: bool = False
    height: float = 75.0
    note: str = ""


Hatch = Literal["", "/", "\\", "x", "-", "|", ".", "+"]


@dataclass(frozen=True)
class Style:
    """Colours are `#rrggbb`, or empty for none; `width` is in points. A hatch tells fills apart in black and white."""

    fill: str = ""
    stroke: str = "#1c2733"
    width: float = 0.6
    dash: Dash = "solid"
    hatch: Hatch = ""
    opacity: float = 1.0


@dataclass(frozen=True)
class Polygon:
    """`label` is written inside if there is room for it, and otherwise `short_label`."""

    points: Points
    style: Style = Style()
    holes: Sequence[Points] = ()
    label: str = ""
    tooltip: str = ""
    link: str = ""
    short_label: str = ""


@dataclass(frozen=True)
class Line:
    points: Points
    style: Style = Style()
    arrow: bool = False
    tooltip: str = ""
    link: str = ""


@dataclass(frozen=True)
class Marker:
    x: float
    y: float
    symbol: Symbol = "circle"
    style: Style = Style(fill="#1c2733")
    label: str = ""
    tooltip: str = ""
    link: str = ""


@dataclass(frozen=True)
class Label:
    """`side` puts the text to that side of the point."""

    x: float
    y: float
    text: str
    side: Literal["centre", "above", "below", "left", "right"] = "centre"
    strong: bool = False


Shape = Polygon | Line | Marker | Label


@dataclass(frozen=True)
class Key:
    """One entry of a drawing's legend: a marker if it has a `symbol`, a patch if its style has a fill, else a line.

    With `line`, the marker sits on a line.
    """

    text: str
    style: Style
    symbol: Symbol | None = None
    line: bool = False


@dataclass(frozen=True)
class Drawing:
    """Shapes in metres, y up, painted in order and to one scale. `height` is the most it takes in print, in mm."""

    id: str
    shapes: Sequence[Shape]
    title: str = ""
    legend: Sequence[Key] = ()
    height: float = 80.0
    note: str = ""


@dataclass(frozen=True)
class MatrixCell:
    """`margin` sets the shade: a share of the requirement, below 0 for a failure, 1 or more for ample.

    `status` is `pass`, `fail` or any other word of `formatting.STATUSES`.
    """

    text: str
    margin: float | None
    status: str
    link: str = ""
    tooltip: str = ""


@dataclass(frozen=True)
class Matrix:
    """`cells[row][column]`. Put the long side (damage cases) in the rows; it downloads like a table."""

    id: str
    rows: Sequence[str]
    columns: Sequence[str]
    cells: Sequence[Sequence[MatrixCell | None]]
    title: str = ""
    corner: str = ""
    note: str = ""


@dataclass(frozen=True)
class Columns:
    """Side by side, and one under another on a narrow screen. Never split between printed pages, so keep it short."""

    columns: Sequence[Sequence["Block"]]
    widths: Sequence[float] = ()


@dataclass(frozen=True)
class Details:
    """Folded away on a page. In print it is shown in full, or left out if not `printed`."""

    summary: str
    blocks: Sequence["Block"]
    open: bool = False
    printed: bool = True


Block = Heading | Paragraph | Bullets | Notice | Facts | Table | Chart | Drawing | Matrix | Columns | Details


def walk(blocks: Sequence[Block]) -> Iterator[Block]:
    """Every block, nested ones too, in reading order."""
    for block in blocks:
        yield block
        if isinstance(block, Columns):
            for column in block.columns:
                yield from walk(column)
        elif isinstance(block, Details):
            yield from walk(block.blocks)
