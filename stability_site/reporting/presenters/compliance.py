"""Whether a condition complies with everything that applies to her, and what was not checked."""

from collections.abc import Sequence

from calc_engine.calculate import ConditionResult
from calc_engine.rules.compliance import WORST_FIRST, Instrument, compliance_of
from calc_engine.wording import first_few
from stability_site.reporting.blocks import Cell, Column, Notice, Row, Table
from stability_site.reporting.formatting import status
from stability_site.reporting.presenters.stability import UNCONFIRMED, marked

BEYOND = (
    "Only stability and the summer load line are judged: not strength, grain, zone and seasonal load lines, or what a "
    "flag adds of its own. What applies follows from her type, size, cargo, freeboard and date of build."
)
_UNCONFIRMED = f"{UNCONFIRMED} Check its scope against the official text."
_COLUMNS = [Column("Instrument", kind="text"), Column("Result", kind="status")]


def _note(instruments: Sequence[Instrument]) -> str:
    return f"{BEYOND} {_UNCONFIRMED}" if any(instrument.unconfirmed for instrument in instruments) else BEYOND


def outstanding(instruments: Sequence[Instrument]) -> str:
    """What stands in the way of a pass, the worst first."""
    titles = {kind: list(dict.fromkeys(own.title for own in instruments if own.status == kind)) for kind in WORST_FIRST}
    del titles["met"]
    return " ".join(f"{status(kind)[1]}: {first_few(named, 3, '; ')}." for kind, named in titles.items() if named)


def compliance_notice(instruments: Sequence[Instrument]) -> Notice:
    verdict = compliance_of(instruments)
    if verdict == "pass":
        titles = "; ".join(dict.fromkeys(instrument.title for instrument in instruments))
        return Notice("pass", f"Checked: {titles}.", "Complies.")
    if verdict == "fail":
        failed = [instrument for instrument in instruments if instrument.status == "not_met"]
        return Notice(
            "fail", f"{outstanding(failed)} {'' if failed[1:] else failed[0].reason}".strip(), "Does not comply."
        )
    return Notice("warning", outstanding(instruments), "Compliance is not shown.")


def instruments_table(instruments: Sequence[Instrument]) -> Table:
    rows: list[Row] = [[Cell(marked(own.title, own.unconfirmed), note=own.reason), own.status] for own in instruments]
    return Table("compliance", _COLUMNS, rows, "Compliance", note=_note(instruments))


def overall_table(conditions: Sequence[ConditionResult]) -> Table:
    """Each instrument with the numbers of the conditions that stand alike by it."""
    groups: dict[str, dict[str, tuple[Instrument, list[int]]]] = {}
    for number, condition in enumerate(conditions, 1):
        for own in condition.instruments:
            groups.setdefault(own.id, {}).setdefault(own.status, (own, []))[1].append(number)
    rows: list[Row] = [
        [
            Cell(marked(own.title, own.unconfirmed), note=own.reason),
            "All" if len(numbers) == len(conditions) else first_few(list(map(str, numbers)), 12),
            own.status,
        ]
        for by_status in groups.values()
        for own, numbers in sorted(by_status.values(), key=lambda group: WORST_FIRST.index(group[0].status))
    ]
    every = [own for condition in conditions for own in condition.instruments]
    return Table("compliance", [_COLUMNS[0], Column("Conditions", kind="text"), _COLUMNS[1]], rows, note=_note(every))
