"""A stored result as CSV, XLSX and PDF. A stale one says so in its name and its contents."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.http import Http404, HttpResponse

from calc_engine.model import dump
from calc_engine.progress import Progress, unreported
from stability_site.core.downloads import download
from stability_site.jobs import services as jobs
from stability_site.jobs.handlers import OutputFile, Queue
from stability_site.jobs.models import UNFINISHED, Job
from stability_site.reporting.blocks import Block, Notice, Table
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.spreadsheets import cell_count, table_csv, tables_in, tables_xlsx
from stability_site.studies.services import Shown
from stability_site.studies.staleness import OUT_OF_DATE
from stability_site.studies.study import as_text

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMATS = ("csv", "xlsx")
# About a second's writing. A page has a larger spreadsheet made by a job.
MOST_CELLS_AT_ONCE = 100_000
CHANGED = "The inputs or the program have changed since this was calculated. Do not rely on it."


def file_name(vessel_name: str, title: str, current: bool, suffix: str) -> str:
    return f"{'' if current else 'OUT OF DATE - '}{vessel_name} - {title}.{suffix}"


def table_links(blocks: Sequence[Block], address: Callable[..., str]) -> dict[str, dict[str, str]]:
    """`address(form, table=id)` for each table and format, as `reporting.web.render` takes them."""
    return {table: {form.upper(): address(form, table=table) for form in FORMATS} for table in tables_in(blocks)}


def chosen_tables(blocks: Sequence[Block], form: str, table_id: str) -> list[Table]:
    """One table; or without `table_id`, all of them for XLSX."""
    tables = tables_in(blocks)
    if form not in FORMATS or (table_id not in tables and (table_id or form == "csv")):
        raise Http404("There is no such table.")
    return [tables[table_id]] if table_id else list(tables.values())


def _spreadsheet_file(
    blocks: Sequence[Block], form: str, table_id: str, vessel_name: str, title: str, current: bool, progress: Progress
) -> OutputFile:
    chosen = chosen_tables(blocks, form, table_id)
    if not current:
        chosen = [replace(table, totals=[*table.totals, [f"{OUT_OF_DATE}. {CHANGED}"]]) for table in chosen]
    name = file_name(vessel_name, (chosen[0].title or table_id) if table_id else title, current, form)
    if form == "csv":
        return OutputFile(name, "text/csv; charset=utf-8", table_csv(chosen[0]))
    return OutputFile(name, XLSX, tables_xlsx(chosen, progress))


def spreadsheet(
    blocks: Sequence[Block], form: str, table_id: str, *, vessel_name: str, title: str, current: bool
) -> HttpResponse:
    file = _spreadsheet_file(blocks, form, table_id, vessel_name, title, current, unreported)
    return download(file.content, file.name, file.content_type)


def study_spreadsheet(shown: Shown, form: str, table_id: str) -> HttpResponse:
    name = shown.view.ship.vessel.name
    return spreadsheet(shown.blocks(), form, table_id, vessel_name=name, title=shown.title, current=shown.current)


def study_spreadsheet_file(shown: Shown, form: str, table_id: str, progress: Progress) -> OutputFile:
    name = shown.view.ship.vessel.name
    return _spreadsheet_file(shown.blocks(), form, table_id, name, shown.title, shown.current, progress)


def is_large(shown: Shown, form: str, table_id: str) -> bool:
    return cell_count(chosen_tables(shown.blocks(), form, table_id)) > MOST_CELLS_AT_ONCE


def _naming(shown: Shown) -> dict[str, Any]:
    view, detail = shown.view, shown.detail
    return {
        "study": view.study.slug,
        "options": dump(view.options),
        "detail": detail.slug if detail else "",
        "parameters": dump(view.parameters) if detail else {},
    }


def _submit(kind: str, shown: Shown, user: User, payload: dict[str, Any], form: str, queue: Queue) -> Job:
    view, vessel, title = shown.view, shown.stored.vessel, f"{shown.title}, {form.upper()}"
    page = view.study.url(view.vessel_id, view.options)
    return jobs.submit(kind, user=user, vessel=vessel, payload=payload, title=title, queue=queue, page_url=page)


def start_spreadsheet(shown: Shown, user: User, form: str, table_id: str) -> Job:
    """A job that is already writing it is joined."""
    chosen_tables(shown.blocks(), form, table_id)
    payload = _naming(shown) | {"form": form, "table": table_id, "calculation": str(shown.stored.pk)}
    running = Job.objects.filter(vessel=shown.stored.vessel, kind="study_spreadsheet", state__in=UNFINISHED)
    joined = next((job for job in running if job.payload == payload), None)
    return joined or _submit("study_spreadsheet", shown, user, payload, form, "long")


def start_pdf(shown: Shown, user: User) -> Job:
    return _submit("study_pdf", shown, user, _naming(shown), "pdf", "short" if shown.detail else "long")


def pdf(shown: Shown) -> OutputFile:
    stored, vessel = shown.stored, shown.view.ship.vessel
    warning = [] if shown.current else [Notice("warning", CHANGED, OUT_OF_DATE)]
    chosen = [f"{name.replace('_', ' ')}: {as_text(value)}" for name, value in dump(shown.view.options).items()]
    content = report_pdf(
        [*warning, *shown.blocks(printed=True)],
        title=shown.title,
        vessel=vessel,
        subtitle=" · ".join([vessel.name, *chosen]),
        revision=f"Calculated {stored.calculated_at:%d %b %Y} · inputs {stored.inputs.digest[:12]}",
        watermark="" if shown.current else OUT_OF_DATE.upper(),
    )
    return OutputFile(file_name(vessel.name, shown.title, shown.current, "pdf"), "application/pdf", content)
