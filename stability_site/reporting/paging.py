"""Which rows of a result's long tables a page shows. Downloads and print always have them all."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote, urlencode

from stability_site.reporting import formatting
from stability_site.reporting.blocks import Block, Matrix, Table, walk
from stability_site.reporting.palette import matrix_level

ROWS_A_PAGE = 250
# With more rows than this in all, a folded table is left out until it is asked for.
MOST_ROWS_UNFOLDED = 2000


@dataclass(frozen=True)
class Paging:
    """In the page's `query`, `rows` names the table that has been turned to, and `page` which of its pages."""

    query: Mapping[str, str]

    def is_asked_for(self, block: Table | Matrix) -> bool:
        return self.query.get("rows") == block.id

    def page_of(self, block: Table | Matrix) -> int:
        """From 1. One that does not exist gives the nearest that does."""
        asked = self.query.get("page", "") if self.is_asked_for(block) else ""
        return min(max(int(asked[:9]), 1), page_count(block)) if asked.isdecimal() else 1

    def link(self, block: Table | Matrix, page: int) -> str:
        query = {**self.query, "rows": block.id, "page": page}
        return f"?{urlencode(query)}#{quote(anchor_of(block))}"


def anchor_of(block: Table | Matrix) -> str:
    return f"rows-{block.id}"


def page_count(block: Table | Matrix) -> int:
    return max(math.ceil(len(block.rows) / ROWS_A_PAGE), 1)


def rows_on(page: int) -> slice:
    return slice((page - 1) * ROWS_A_PAGE, page * ROWS_A_PAGE)


def tables_among(blocks: Sequence[Block]) -> list[Table | Matrix]:
    return [block for block in walk(blocks) if isinstance(block, Table | Matrix)]


def pages_in_doubt(block: Table | Matrix) -> list[int]:
    """Those with a row that fails or has no verdict, which a page of passes must not hide."""
    if isinstance(block, Matrix):
        levels = [[matrix_level(cell) for cell in cells if cell] for cells in block.cells]
    elif any(column.kind == "status" for column in block.columns):
        levels = [
            [
                formatting.status(cell.value)[0]
                for cell, column in formatting.entries(row, block)
                if column.kind == "status" and isinstance(cell.value, str) and cell.value
            ]
            for row in block.rows
        ]
    else:
        return []
    return sorted({place // ROWS_A_PAGE + 1 for place, own in enumerate(levels) if "fail" in own or "warning" in own})
