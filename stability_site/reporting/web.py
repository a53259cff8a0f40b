"""Blocks as HTML for a page. `static/reporting` holds the style sheet and the script that draws the charts."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape

from django.utils.safestring import SafeString

from stability_site.reporting import formatting, svg
from stability_site.reporting.blocks import (
    Block,
    Chart,
    Columns,
    Details,
    Drawing,
    Fact,
    Facts,
    Heading,
    Matrix,
    MatrixCell,
    Table,
)
from stability_site.reporting.markup import Renderer, cell_table, element, linked, shares, status_markup
from stability_site.reporting.paging import (
    MOST_ROWS_UNFOLDED,
    Paging,
    anchor_of,
    page_count,
    pages_in_doubt,
    rows_on,
    tables_among,
)
from stability_site.reporting.palette import matrix_level, matrix_shade
from stability_site.reporting.screen_charts import figure

Downloads = Mapping[str, Mapping[str, str]]
PAGE_WIDTH = 600.0


def render(
    blocks: Sequence[Block], downloads: Downloads | None = None, width: float = PAGE_WIDTH, paging: Paging | None = None
) -> SafeString:
    """`downloads` maps a table's id to its links by label. `width` is about half the pixels that drawings will get.

    With `paging`, long tables are shown a page at a time.
    """
    crowded = paging is not None and sum(len(table.rows) for table in tables_among(blocks)) > MOST_ROWS_UNFOLDED
    return SafeString(f'<div class="blocks">{_Page(downloads or {}, paging, crowded).render(blocks, width)}</div>')


def _fact(fact: Fact) -> str:
    is_status = fact.kind == "status" and isinstance(fact.value, str)
    value = status_markup(str(fact.value)) if is_status else escape(formatting.show_fact(fact))
    return f"<div><dt>{escape(fact.label)}{element('small', fact.note)}</dt><dd>{value}</dd></div>"


def _matrix_cell(cell: MatrixCell | None) -> str:
    if cell is None:
        return f"<td>{formatting.MISSING}</td>"
    level = matrix_level(cell)
    text = escape(f"{formatting.ICONS[level]} {cell.text}" if level in ("fail", "warning") else cell.text)
    tooltip = f' title="{escape(cell.tooltip)}"' if cell.tooltip else ""
    return f'<td class="shade-{matrix_shade(cell)}"{tooltip}>{linked(text, cell.link)}</td>'


class _Page(Renderer):
    def __init__(self, downloads: Downloads, paging: Paging | None, crowded: bool) -> None:
        self.downloads, self.paging, self.crowded = downloads, paging, crowded

    def heading(self, block: Heading) -> str:
        tag = f"h{min(max(block.level, 2), 6)}"
        return f'<{tag} class="block-heading">{escape(block.text)}</{tag}>'

    def facts(self, block: Facts, width: float) -> str:
        items = "".join(map(_fact, block.items))
        title = element("div", block.title, "block-title")
        return f'<div class="block">{title}<dl class="block-facts columns-{min(block.columns, 3)}">{items}</dl></div>'

    def table(self, block: Table, width: float) -> str:
        shown = replace(block, rows=block.rows[self._rows(block)])
        return self._framed(block, cell_table(shown, links=True))

    def matrix(self, block: Matrix, width: float) -> str:
        rows = self._rows(block)
        head = "".join(f'<th scope="col">{escape(name)}</th>' for name in (block.corner, *block.columns))
        body = "".join(
            f'<tr><th scope="row">{escape(name)}</th>{"".join(map(_matrix_cell, cells))}</tr>'
            for name, cells in zip(block.rows[rows], block.cells[rows], strict=True)
        )
        table = f'<table class="block-table block-matrix"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
        return self._framed(block, table)

    def chart(self, block: Chart, width: float) -> str:
        data = escape(json.dumps(figure(block), separators=(",", ":"), allow_nan=False))
        name = escape(block.title or f"{block.y.title} against {block.x.title}")
        return (
            f'<div class="block-chart" data-chart="{escape(block.id)}" data-figure="{data}" aria-label="{name}"></div>'
        )

    def drawing(self, block: Drawing, width: float) -> str:
        return f'<div class="block-drawing">{svg.draw(block, width)}</div>'

    def columns(self, block: Columns, width: float) -> str:
        columns = "".join(
            f'<div style="flex-grow:{max(round(share * 12), 1)}">{self.render(column, width * share)}</div>'
            for column, share in zip(block.columns, shares(block), strict=True)
        )
        return f'<div class="block-columns">{columns}</div>'

    def details(self, block: Details, width: float) -> str:
        is_open = block.open
        if self.paging and (tables := tables_among(block.blocks)):
            is_open = is_open or any(map(self.paging.is_asked_for, tables))
            if self.crowded and not is_open:
                link = linked(escape(block.summary), self.paging.link(tables[0], 1))
                return f'<div class="block-details block-folded">{link}</div>'
        content = element("summary", block.summary) + self.render(block.blocks, width)
        return f'<details class="block-details"{" open" if is_open else ""}>{content}</details>'

    def _rows(self, block: Table | Matrix) -> slice:
        return rows_on(self.paging.page_of(block)) if self.paging else slice(None)

    def _pager(self, block: Table | Matrix) -> str:
        paging, count = self.paging, page_count(block)
        if paging is None or count == 1:
            return ""
        page, rows = paging.page_of(block), range(len(block.rows))[self._rows(block)]
        parts = [element("span", f"Rows {rows[0] + 1:,} to {rows[-1] + 1:,} of {len(block.rows):,}")]
        for text, other in (("First", 1), ("Previous", page - 1), ("Next", page + 1), ("Last", count)):
            if other != page and 1 <= other <= count:
                parts.append(linked(text, paging.link(block, other)))
        if doubtful := [
            linked(str(other), paging.link(block, other)) for other in pages_in_doubt(block) if other != page
        ]:
            parts.append(f"<strong>Other pages with rows that do not pass: {', '.join(doubtful)}</strong>")
        return f'<nav class="block-pager" aria-label="Pages of the table">{"".join(parts)}</nav>'

    def _framed(self, block: Table | Matrix, table: str) -> str:
        links = "".join(linked(escape(label), link) for label, link in self.downloads.get(block.id, {}).items())
        bar = element("span", block.title) + (f'<span class="block-downloads">{links}</span>' if links else "")
        title = f'<div class="block-title">{bar}</div>' if bar else ""
        scroll = "block-scroll tall" if len(block.rows) > 45 else "block-scroll"
        note = element("p", block.note, "block-note")
        anchor = f' id="{escape(anchor_of(block))}"' if self.paging and self.paging.is_asked_for(block) else ""
        content = f'{title}{self._pager(block)}<div class="{scroll}">{table}</div>{note}'
        return f'<div class="block" data-table="{escape(block.id)}"{anchor}>{content}</div>'
