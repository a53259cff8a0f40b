"""Blocks as HTML for a page. `static/reporting` holds the style sheet and the script that draws the charts."""

import json
from collections.abc import Mapping, Sequence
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
from stability_site.reporting.palette import matrix_level, matrix_shade
from stability_site.reporting.screen_charts import figure

Downloads = Mapping[str, Mapping[str, str]]
PAGE_WIDTH = 600.0


def render(blocks: Sequence[Block], downloads: Downloads | None = None, width: float = PAGE_WIDTH) -> SafeString:
    """`downloads` maps a table's id to its links by label. `width` is about half the pixels that drawings will get."""
    return SafeString(f'<div class="blocks">{_Page(downloads or {}).render(blocks, width)}</div>')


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
    def __init__(self, downloads: Downloads) -> None:
        self.downloads = downloads

    def heading(self, block: Heading) -> str:
        tag = f"h{min(max(block.level, 2), 6)}"
        anchor = f' id="{escape(block.anchor)}"' if block.anchor else ""
        return f'<{tag} class="block-heading"{anchor}>{escape(block.text)}</{tag}>'

    def facts(self, block: Facts, width: float) -> str:
        items = "".join(map(_fact, block.items))
        title = element("div", block.title, "block-title")
        return f'<div class="block">{title}<dl class="block-facts columns-{min(block.columns, 3)}">{items}</dl></div>'

    def table(self, block: Table, width: float) -> str:
        return self._framed(block, cell_table(block, links=True))

    def matrix(self, block: Matrix, width: float) -> str:
        head = "".join(f'<th scope="col">{escape(name)}</th>' for name in (block.corner, *block.columns))
        body = "".join(
            f'<tr><th scope="row">{escape(name)}</th>{"".join(map(_matrix_cell, cells))}</tr>'
            for name, cells in zip(block.rows, block.cells, strict=True)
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
            f'<div class="share-{max(round(share * 12), 1)}">{self.render(column, width * share)}</div>'
            for column, share in zip(block.columns, shares(block), strict=True)
        )
        return f'<div class="block-columns">{columns}</div>'

    def details(self, block: Details, width: float) -> str:
        content = element("summary", block.summary) + self.render(block.blocks, width)
        return f'<details class="block-details"{" open" if block.open else ""}>{content}</details>'

    def _framed(self, block: Table | Matrix, table: str) -> str:
        links = "".join(linked(escape(label), link) for label, link in self.downloads.get(block.id, {}).items())
        bar = element("span", block.title) + (f'<span class="block-downloads">{links}</span>' if links else "")
        title = f'<div class="block-title">{bar}</div>' if bar else ""
        scroll = "block-scroll tall" if len(block.rows) > 45 else "block-scroll"
        note = element("p", block.note, "block-note")
        return (
            f'<div class="block" data-table="{escape(block.id)}">{title}<div class="{scroll}">{table}</div>{note}</div>'
        )
