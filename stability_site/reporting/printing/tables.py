"""Tables set from the font's own widths.

WeasyPrint takes far longer over a table's cells than it takes to set them here. So it is given strips that are ready
to print, and only chooses where a page ends.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, groupby, zip_longest

from stability_site.reporting.palette import BLUE, GREEN, INK, MUTED, RED
from stability_site.reporting.printing.plates import Plate, Run, baseline
from stability_site.reporting.typography import text_width, wrap

SIZES = (8.0, 7.5, 7.0, 6.5)
GAP = 0.9
EDGE = 0.35
NOTE_SCALE = 0.875
COMFORTABLE_TEXT, CRAMPED_TEXT = 14.0, 9.0
# A table of so many lines, or one for looking up figures of so many, is never split between pages.
KEPT_TOGETHER, KEPT_TOGETHER_LONG = 14, 31
RULED_SINGLY, ROWS_IN_GROUP = 15, 5
# The most lines that are held together in a table that may be split.
MOST_HELD = 24
LEVEL_COLOURS = {"pass": GREEN, "fail": RED, "warning": "#8a5200", "info": MUTED}
HEADING_GROUND, TOTAL_GROUND = "#edf2f6", "#f4f7f9"
# Colour and thickness.
TOP_RULE, HEADING_RULE, RULE, TOTAL_RULE = (BLUE, 0.7), (BLUE, 0.4), ("#cfd7de", 0.3), ("#7d8b98", 0.3)


@dataclass(frozen=True, slots=True)
class Entry:
    """`suffix` hangs to the right of a figure. `level` colours the text, and `wraps` lets it take more lines."""

    text: str
    suffix: str = ""
    note: str = ""
    strong: bool = False
    level: str = ""
    wraps: bool = False


@dataclass(frozen=True)
class Line:
    """A row; a subheading has one entry."""

    entries: Sequence[Entry]
    kind: str = ""


@dataclass(frozen=True)
class Grid:
    headings: Sequence[Entry]
    right_aligned: Sequence[bool]
    lines: Sequence[Line]
    title: str = ""
    long: bool = False

    def only(self, columns: Sequence[int]) -> "Grid":
        lines = [
            line if line.kind == "subheading" else replace(line, entries=[line.entries[index] for index in columns])
            for line in self.lines
        ]
        headings = [self.headings[index] for index in columns] if self.headings else []
        return Grid(headings, [self.right_aligned[index] for index in columns], lines, self.title, self.long)


@dataclass(frozen=True)
class _Need:
    """A column's widths in ems: with nothing wrapped, and the part of that which cannot wrap."""

    whole: float
    rigid: float
    heading: float
    suffix: float

    def at_least(self, text: float) -> float:
        return max(self.rigid, min(self.whole, text))


def _needs(grid: Grid) -> list[_Need]:
    rows = [line.entries for line in grid.lines if line.kind != "subheading"]
    needs = []
    for index in range(len(grid.right_aligned)):
        entries = [row[index] for row in rows]
        suffix = max((text_width(entry.suffix, entry.strong) for entry in entries if entry.suffix), default=0.0)
        rigid = max(
            (text_width(entry.text, entry.strong) + suffix for entry in entries if not entry.wraps), default=0.0
        )
        whole = max((text_width(entry.text, entry.strong) for entry in entries if entry.wraps), default=0.0)
        notes = max((text_width(entry.note) * NOTE_SCALE for entry in entries if entry.note), default=0.0)
        heading = 0.0
        if grid.headings:
            title = grid.headings[index]
            longest_word = max(text_width(word, True) for word in title.text.split(" "))
            heading = text_width(title.text, True)
            rigid = max(rigid, min(longest_word, CRAMPED_TEXT), heading / 3.2, text_width(title.note) * NOTE_SCALE)
        needs.append(_Need(max(rigid, whole, notes), rigid, heading, suffix))
    return needs


def _room_needed(needs: Sequence[_Need], text: float) -> float:
    return sum(need.at_least(text) for need in needs) + GAP * (len(needs) - 1) + 2 * EDGE


def _font_size(needs: Sequence[_Need], width: float) -> tuple[float, float] | None:
    """The largest size at which the columns fit, and the width that text columns are sure of."""
    for text, sizes in ((COMFORTABLE_TEXT, SIZES[:3]), (CRAMPED_TEXT, SIZES[2:])):
        for size in sizes:
            if _room_needed(needs, text) * size <= width:
                return size, text
    return None


def _spans(needs: Sequence[_Need], room: float, text: float, ends_in_figures: bool) -> list[tuple[float, float]]:
    """Start and width of each column. Spare room goes to wrapped text, then to headings, then between columns."""
    widths = [need.at_least(text) for need in needs]
    spare = room - _room_needed(needs, text)
    if spare < 0:
        widths, spare = [width * (1 + spare / sum(widths)) for width in widths], 0.0
    for wanted in ([min(n.whole, 24) for n in needs], [n.whole for n in needs], [min(n.heading, 7) for n in needs]):
        lacking = [max(want - width, 0.0) for want, width in zip(wanted, widths, strict=True)]
        share = min(spare / sum(lacking), 1.0) if any(lacking) else 0.0
        widths = [width + share * lack for width, lack in zip(widths, lacking, strict=True)]
        spare -= share * sum(lacking)
    # A last column of text keeps a share behind it, or it would stand against the edge.
    gap = GAP + spare / max(len(needs) - ends_in_figures, 1)
    return [(EDGE + sum(widths[:index]) + gap * index, width) for index, width in enumerate(widths)]


def _stack(entry: Entry, width: float, suffix: float, heading: bool) -> list[tuple[Run, float]]:
    """For each line of an entry: its text, and how much of the column lies to its left if it is aligned right."""
    runs, colour = [], LEVEL_COLOURS.get(entry.level, INK)
    for text in wrap(entry.text, width, entry.strong) if entry.wraps else [entry.text + entry.suffix]:
        spare = width - text_width(text, entry.strong)
        free = min(suffix - text_width(entry.suffix, entry.strong), max(spare, 0.0))
        runs.append((Run(text, 1.0, entry.strong, colour), spare - free))
    for text in wrap(entry.note, width / NOTE_SCALE) if entry.note else ():
        spare = width - text_width(text) * NOTE_SCALE
        runs.append((Run(text, NOTE_SCALE, False, MUTED), spare - (min(suffix, max(spare, 0.0)) if heading else 0.0)))
    return runs


# A line of text: each run, after its distance from the left. Distances and sizes are in ems.
Runs = list[tuple[float, Run]]


class _Setter:
    def __init__(self, grid: Grid, needs: Sequence[_Need], room: float, text: float) -> None:
        self.columns = list(
            zip(_spans(needs, room, text, grid.right_aligned[-1]), needs, grid.right_aligned, strict=True)
        )
        self.room = room

    def row(self, entries: Sequence[Entry], heading: bool = False) -> list[Runs]:
        stacks: list[list[tuple[float, Run] | None]] = [
            [(start + indent * right_aligned, run) for run, indent in _stack(entry, width, need.suffix, heading)]
            for entry, ((start, width), need, right_aligned) in zip(entries, self.columns, strict=True)
        ]
        if heading:
            # Units stand on one line under the titles, however many lines those take.
            if any(entry.note for entry in entries):
                stacks = [stack if entry.note else [*stack, None] for stack, entry in zip(stacks, entries, strict=True)]
            depth = max(map(len, stacks))
            stacks = [[*[None] * (depth - len(stack)), *stack] for stack in stacks]
        return [[placed for placed in runs if placed] for runs in zip_longest(*stacks)]

    def line(self, line: Line) -> list[Runs]:
        if line.kind != "subheading":
            return self.row(line.entries)
        return [[(EDGE, Run(text, 1.0, True, BLUE))] for text in wrap(line.entries[0].text, self.room - 2 * EDGE, True)]


@dataclass(frozen=True)
class _Band:
    """Lines of text between two rules. `above` and `below` are the room around them, and `pitch` is in ems."""

    lines: Sequence[Runs]
    above: float
    below: float
    pitch: float = 1.2
    ground: str = ""
    over: tuple[str, float] = ("", 0.0)
    under: tuple[str, float] = ("", 0.0)

    def add_to(self, plate: Plate, size: float) -> None:
        top, pitch = plate.height, self.pitch * size
        first = top + self.over[1] + self.above
        plate.height = first + pitch * len(self.lines) + self.below + self.under[1]
        plate.bar(top, plate.height - top, self.ground)
        plate.bar(top, self.over[1], self.over[0])
        plate.bar(plate.height - self.under[1], self.under[1], self.under[0])
        for index, runs in enumerate(self.lines):
            plate.line(first + pitch * index + baseline(size, pitch), runs, size)


def _groups(lines: Sequence[tuple[str, list[Runs]]], in_fives: bool) -> Iterator[tuple[str, list[Runs]]]:
    """The kind and the text of each ruled row."""
    for kind, run in groupby(lines, key=lambda line: line[0]):
        rows = [row for _, row in run]
        count = ROWS_IN_GROUP if in_fives and not kind else 1
        yield from ((kind, list(chain(*rows[start : start + count]))) for start in range(0, len(rows), count))


def _bands(kind: str, lines: Sequence[Runs], in_fives: bool, topmost: bool) -> list[_Band]:
    """One, unless the row is so deep that a page must be able to end within it."""
    room, total = 1.0 if in_fives else 0.55, kind == "total"
    bands = [
        _Band(lines[at : at + MOST_HELD], 0.0, 0.0, ground=TOTAL_GROUND if total else "")
        for at in range(0, len(lines), MOST_HELD)
    ]
    bands[0] = replace(bands[0], above=3.0 if kind == "subheading" else room, over=TOP_RULE if topmost else ("", 0.0))
    bands[-1] = replace(bands[-1], below=room, under=TOTAL_RULE if total else RULE)
    return bands


@dataclass(frozen=True)
class SetTable:
    """A page may end between `strips`, and the next repeats the title and the `head`. A short one has one strip."""

    title: str
    head: Plate | None
    strips: list[Plate]


def _set(grid: Grid, needs: Sequence[_Need], width: float) -> SetTable:
    size, text_room = _font_size(needs, width) or (SIZES[-1], CRAMPED_TEXT)
    setter = _Setter(grid, needs, width / size, text_room)
    lines = [(line.kind, setter.line(line)) for line in grid.lines]
    # Many rows are ruled in fives, which is easier on the eye, unless some take two lines.
    in_fives = grid.long or (len(lines) > RULED_SINGLY and all(len(row) == 1 for _, row in lines))
    groups = list(_groups(lines, in_fives))
    looked_up = grid.long or (grid.title and not any(line.kind for line in grid.lines) and grid.right_aligned[0])
    whole = sum(len(row) for _, row in lines) <= (KEPT_TOGETHER_LONG if looked_up else KEPT_TOGETHER)
    head = Plate(width)
    if grid.headings:
        headings = setter.row(grid.headings, heading=True)
        _Band(headings, 2.0, 1.5, 1.12, HEADING_GROUND, TOP_RULE, HEADING_RULE).add_to(head, size)
    strips, held, depth = [head if whole else Plate(width)], True, 0
    for index, (kind, rows) in enumerate(groups):
        held = held or kind in ("total", "subtotal")
        for band in _bands(kind, rows, in_fives, index == 0 and not grid.headings):
            if not whole and depth and (not held or depth + len(band.lines) > MOST_HELD):
                strips.append(Plate(width))
                depth = 0
            band.add_to(strips[-1], size)
            depth += len(band.lines)
        # No page starts or ends with a stray row or two.
        following = len(groups) - 1 - index
        held = kind == "subheading" or (following == 1 if in_fives else index < 2 or following < 3)
    return SetTable(grid.title, head if grid.headings and not whole else None, strips)


def set_grid(grid: Grid, width: float) -> list[SetTable]:
    """`width` is in points. Columns that do not fit go into further tables, which repeat the first column."""
    needs = _needs(grid)
    if _font_size(needs, width) or len(needs) <= 2:
        return [_set(grid, needs, width)]
    others = list(range(1, len(needs)))
    for count in range(2, len(others) + 1):
        each = -(-len(others) // count)
        parts = [[0, *others[start : start + each]] for start in range(0, len(others), each)]
        if all(_font_size([needs[index] for index in part], width) for part in parts):
            break
    tables = []
    for number, part in enumerate(parts, 1):
        title = f"{grid.title} (part {number} of {len(parts)})" if grid.title else ""
        tables.append(_set(replace(grid.only(part), title=title), [needs[index] for index in part], width))
    return tables
