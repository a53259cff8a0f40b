"""Contents and index. The binding writes in their page numbers, so they are laid out only once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stability_site.reporting.palette import BLUE, INK
from stability_site.reporting.printing.plates import Plate, Run, baseline
from stability_site.reporting.typography import plain_spaces, text_width, wrap

SIZE = 8.5
PITCH, ABOVE_CHAPTER = 1.32 * SIZE, 3.0
# In ems, for the page number.
NUMBER_ROOM = 1.9
LINES_IN_COLUMN = 52


@dataclass(frozen=True)
class Listed:
    """`place` is the name of a heading, from `binding.place_name`."""

    text: str
    place: str
    chapter: bool = False


@dataclass(frozen=True)
class PageList:
    entries: Sequence[Listed]
    columns: int


def entry_run(text: str, chapter: bool) -> Run:
    return Run(text, 1.0, chapter, BLUE if chapter else INK)


def _add_column(plate: Plate, entries: Sequence[tuple[Listed, list[str]]], left: float, width: float) -> None:
    y = 0.0
    for entry, lines in entries:
        top = y = y + ABOVE_CHAPTER * entry.chapter
        for index, line in enumerate(lines):
            indent = min(index, 1)
            runs = [(float(indent), entry_run(line, entry.chapter))]
            if index == len(lines) - 1:
                end, dot = width / SIZE - NUMBER_ROOM, text_width(" .", entry.chapter)
                dots = int((end - indent - text_width(line, entry.chapter)) / dot)
                runs.append((end - dots * dot, entry_run(" ." * dots, entry.chapter)))
            plate.line(y + baseline(SIZE, PITCH), runs, SIZE, left)
            y += PITCH
        plate.links.append((entry.place, (left, top, left + width, y), entry.chapter))
    plate.height = max(plate.height, y)


def plates(block: PageList, width: float, gutter: float) -> list[Plate]:
    """One for each page that it needs, with columns of equal length."""
    count = block.columns
    room = (width - gutter * (count - 1)) / count
    ems = room / SIZE - NUMBER_ROOM - 1
    entries = [(entry, wrap(plain_spaces(entry.text), ems, entry.chapter)) for entry in block.entries]
    total, written = sum(len(lines) for _, lines in entries), 0
    made = [Plate(width) for _ in range(math.ceil(total / (count * LINES_IN_COLUMN)))]
    columns: list[list[tuple[Listed, list[str]]]] = [[] for _ in range(count * len(made))]
    for entry, lines in entries:
        columns[written * len(columns) // total].append((entry, lines))
        written += len(lines)
    for index, column in enumerate(columns):
        _add_column(made[index // count], column, index % count * (room + gutter), room)
    return made
