"""A document in sections, each of which is laid out on its own and can be kept while it stays the same."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, is_dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from calc_engine.keys import source_digest
from calc_engine.model.snapshot import digest_of
from calc_engine.ship import Ship
from calc_engine.work import Piece, piece
from stability_site.reporting import blocks as vocabulary
from stability_site.reporting.blocks import Block, Chart, Columns, Drawing, Facts, Heading, Matrix, Table
from stability_site.reporting.picture import POINTS_PER_MM
from stability_site.reporting.printing import layout
from stability_site.reporting.printing.leaves import STYLE_SHEET, Leaves
from stability_site.reporting.printing.page_lists import Listed, PageList
from stability_site.reporting.printing.sheets import Logo, Markup, Matter

# As in the style sheet: the room that a heading needs if it is to follow on a page, and the gap that it leaves.
ROOM_FOR_PAGE, ROOM_FOR_CHAPTER = 185 * POINTS_PER_MM, 70 * POINTS_PER_MM
CHAPTER_GAP, SECTION_GAP, BLOCK_GAP = 16.0, 13.0, 8.0
STAND_ALONE = Table | Matrix | Facts | Chart | Drawing | Columns
# Some fifteen pages of tables. A section is ended at the next chance after so many rows.
MOST_ROWS = 800
LIBRARIES = ("weasyprint", "pydyf", "fonttools", "font-source-sans-pro", "matplotlib", "pillow", "shapely", "numpy")

_KINDS = {
    kind.__name__: kind for kind in (*vars(vocabulary).values(), Markup, Logo, PageList, Listed) if is_dataclass(kind)
}
# Taken at import: the files may be replaced while this process goes on with the code that it has loaded.
_SOURCE = digest_of([source_digest(Path(__file__).parents[1]), STYLE_SHEET])


@dataclass(frozen=True)
class Section:
    """It begins a page, unless all of it fits after the one before, at a distance of `gap`, where `room` is left."""

    blocks: Sequence[Matter]
    room: float = 0.0
    gap: float = 0.0


def opened_by(heading: Heading, blocks: Sequence[Matter]) -> Section:
    if heading.new_page or heading.level == 1:
        return Section([heading, *blocks], ROOM_FOR_PAGE if heading.new_page else ROOM_FOR_CHAPTER, CHAPTER_GAP)
    return Section([heading, *blocks], gap=SECTION_GAP if heading.text else BLOCK_GAP)


def _begins_section(block: Block, before: Block, runs_on: bool, too_long: bool) -> bool:
    """A chapter that `runs_on` from the last goes in small sections, so that the first of them can fit on its page."""
    if not isinstance(block, Heading):
        return (runs_on or too_long) and isinstance(block, STAND_ALONE) and isinstance(before, STAND_ALONE)
    wanted = block.new_page or too_long or (runs_on and block.level == 2)
    return block.level == 1 or (wanted and not isinstance(before, Heading))


def _divided(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    section: list[Block] = []
    rows, runs_on = 0, False
    for block in blocks:
        if section and _begins_section(block, section[-1], runs_on, rows > MOST_ROWS):
            yield section
            section, rows = [], 0
        if isinstance(block, Heading) and block.level == 1:
            runs_on = not block.new_page
        rows += len(block.rows) if isinstance(block, Table | Matrix) else 0
        section.append(block)
    if section:
        yield section


def sections_of(chapters: Sequence[Block]) -> list[Section]:
    """A section ends with its chapter, and wherever a new page is asked for."""
    return [
        opened_by(first, rest) if isinstance(first, Heading) else Section([first, *rest], gap=BLOCK_GAP)
        for first, *rest in _divided(chapters)
    ]


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return {type(value).__name__: list(vars(value).values())} if is_dataclass(value) else list(value)


def _rebuilt(data: dict[str, list[Any]]) -> Any:
    [(kind, values)] = data.items()
    return _KINDS[kind](*values)


@cache
def _libraries() -> str:
    return digest_of([list(map(version, LIBRARIES)), layout.system_type()])


def section_leaves(ship: Ship, matter: str, paper: str, source: str, libraries: str) -> Leaves:
    """It reads nothing of the ship. Its arguments name all that shapes the pages, and so tell when they can be kept."""
    if source != _SOURCE:
        raise RuntimeError("This worker prints with another version than the one that began the document")
    return layout.lay_out_matter(json.loads(matter, object_hook=_rebuilt), paper)


def layout_piece(blocks: Sequence[Matter], paper: str) -> Piece[Leaves]:
    matter = json.dumps(blocks, default=_plain, separators=(",", ":"), check_circular=False)
    return piece(section_leaves, matter, paper, _SOURCE, _libraries())
