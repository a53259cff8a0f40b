"""The recalculation of issued booklets as blocks, for the pages and the command."""

from collections import Counter

from calc_engine.review.verdict_changes import SUBJECTS
from stability_site.booklets.rechecking import LABELS, BookletRecheck, Recheck
from stability_site.reporting.blocks import Block, Cell, Column, Heading, Level, Notice, Paragraph, Row, Table
from stability_site.reporting.formatting import STATUSES, number, words

MEANINGS = {
    "unsafe": "Recalculation finds a failure, or a stricter limit, that the booklet does not show. It needs revising.",
    "not_calculated": "Its verdicts cannot be confirmed by the installed version.",
    "open": "Recalculation gives no verdict on something that the booklet passes or leaves out.",
    "other": "Nothing that it passes now fails or lacks a verdict.",
}
EARLIER = "An earlier version of Metacentre found these changes. The installed one has not recalculated it yet."
NOTE = "A limit is the KG at the printed point where it has moved most."


def _title(booklet: BookletRecheck) -> str:
    return f"{booklet.vessel_name}, revision {booklet.revision}" + (" (superseded)" if booklet.superseded else "")


def _value(value: str | float) -> Cell:
    if not isinstance(value, str):
        return Cell(f"{number(value, 3)} m", kind="text")
    if value in STATUSES:
        return Cell(value)
    return Cell({"absent": "Not given", "no_kg_passes": "No KG passes"}.get(value, words(value)), kind="text")


def booklet_blocks(booklet: BookletRecheck) -> list[Block]:
    """For one that `differs`."""
    level: Level = "fail" if booklet.grave else "info" if booklet.outcome == "other" else "warning"
    text = f"{MEANINGS.get(booklet.outcome, EARLIER)} {booklet.reason}".strip()
    columns = [Column("Verdict on", kind="text"), Column("Where", kind="text")]
    columns += [Column("As issued", kind="status"), Column("Now", kind="status"), Column("Remark", kind="text")]
    rows: list[Row] = [
        [
            SUBJECTS.get(change.subject, change.subject),
            change.where,
            _value(change.was),
            _value(change.now),
            change.detail,
        ]
        for change in booklet.changes
    ]
    note = NOTE if any(change.subject == "limit" for change in booklet.changes) else ""
    table = [Table(f"changes-{booklet.id}", columns, rows, note=note)] if rows else []
    return [Notice(level, text, f"{booklet.label}."), *table]


def _summary(found: Recheck) -> Notice:
    counts = Counter(booklet.outcome for booklet in found.booklets)
    text = " ".join(f"{LABELS[outcome][1]}: {count}." for outcome, count in counts.items())
    if any(booklet.differs for booklet in found.booklets):
        grave = any(booklet.grave for booklet in found.booklets)
        return Notice("fail" if grave else "warning", text, "Not every booklet is confirmed.")
    return Notice("pass", text, "No verdict differs.") if found.complete else Notice("info", text, "Not known yet.")


def recheck_blocks(found: Recheck) -> list[Block]:
    if not found.booklets:
        return [Paragraph("No booklet has been issued.")]
    columns = [Column(title, kind="text") for title in ("Booklet", "Issued", "By version", "Outcome")]
    rows: list[Row] = [
        [
            Cell(_title(one), link=one.page),
            one.issued.isoformat(),
            one.issued_version,
            Cell(one.label, strong=one.grave),
        ]
        for one in found.booklets
    ]
    blocks: list[Block] = [
        _summary(found),
        Table("booklets", columns, rows, note=f"This is version {found.engine_build}."),
    ]
    for booklet in found.booklets:
        if booklet.differs:
            blocks += [Heading(_title(booklet)), *booklet_blocks(booklet)]
    return blocks
