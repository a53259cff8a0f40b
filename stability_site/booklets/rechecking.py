"""Whether the installed version still gives the verdicts of the issued booklets. Each is found by a verification."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, get_args

from django.contrib.auth.models import User
from django.db.models import QuerySet

from calc_engine.keys import engine_build
from calc_engine.results import from_json
from calc_engine.review.verdict_changes import VerdictChange
from stability_site.booklets import services
from stability_site.booklets.access import member_of
from stability_site.booklets.models import Booklet
from stability_site.jobs.models import UNFINISHED, Job
from stability_site.jobs.models import State as JobState

# The worst first. Three are the gravest of a booklet's changes.
Outcome = Literal["unsafe", "not_calculated", "open", "other", "running", "not_checked", "unchanged"]
# outcome -> the look of its badge, and its words
LABELS = {
    "unsafe": ("fail", "Worse than issued"),
    "not_calculated": ("fail", "Cannot be recalculated"),
    "open": ("warning", "No longer confirmed"),
    "other": ("info", "Differs, but no worse"),
    "running": ("info", "Being recalculated"),
    "not_checked": ("plain", "Not recalculated"),
    "unchanged": ("pass", "Same verdicts"),
}
DUE = ("not_calculated", "running", "not_checked")


@dataclass(frozen=True)
class BookletRecheck:
    """`reason` says why it could not be calculated. `page` is the address of the booklet's own page."""

    id: int
    vessel: int
    vessel_name: str
    revision: str
    issued: date
    issued_version: str
    superseded: bool
    page: str
    outcome: Outcome
    reason: str
    changes: list[VerdictChange]

    @property
    def level(self) -> str:
        return LABELS[self.outcome][0]

    @property
    def label(self) -> str:
        return LABELS[self.outcome][1]

    @property
    def differs(self) -> bool:
        return bool(self.changes) or self.outcome == "not_calculated"

    @property
    def grave(self) -> bool:
        return self.level == "fail"


@dataclass(frozen=True)
class Recheck:
    """Every issued booklet, the worst first. It is `complete` once this version has tried each of them."""

    engine_build: str
    complete: bool
    booklets: list[BookletRecheck]


def _issued() -> QuerySet[Booklet]:
    return Booklet.objects.filter(issue__isnull=False).select_related("issue")


def of_booklet(booklet: Booklet) -> BookletRecheck:
    """Until this version has recalculated it, the changes that an earlier one found still stand."""
    build, reason = engine_build(), ""
    latest = booklet.verifications.exclude(engine_build="").defer("report").last()
    changes = from_json(list[VerdictChange], latest.changes) if latest else []
    jobs = Job.objects.filter(kind=services.VERIFYING, payload__booklet=booklet.pk, payload__engine_version=build)
    job = jobs.exclude(state=JobState.CANCELLED).only("state", "message").order_by("created_at").last()
    outcome: Outcome
    if latest and latest.engine_build == build and changes:
        outcome = changes[0].gravity
    elif job and job.state == JobState.FAILED:
        outcome, reason = "not_calculated", job.message
    elif latest and latest.engine_build == build:
        outcome = "unchanged"
    else:
        outcome = "running" if job and job.state in UNFINISHED else "not_checked"
    return BookletRecheck(
        id=booklet.pk,
        vessel=booklet.vessel_id,
        vessel_name=booklet.vessel_name,
        revision=booklet.revision,
        issued=booklet.issue.date,
        issued_version=booklet.engine_version,
        superseded=booklet.superseded,
        page=booklet.get_absolute_url(),
        outcome=outcome,
        reason=reason,
        changes=changes,
    )


def of_all() -> Recheck:
    def rank(one: BookletRecheck) -> tuple[int, bool, int]:
        unsafe = sum(change.gravity == "unsafe" for change in one.changes)
        return get_args(Outcome).index(one.outcome), one.superseded, -unsafe

    booklets = sorted(map(of_booklet, _issued()), key=rank)
    return Recheck(engine_build(), all(one.outcome not in ("running", "not_checked") for one in booklets), booklets)


def start(administrator: User) -> list[Job]:
    """Verify those that this version has not, the newest first. One that could not be calculated is tried again."""
    due = [one for one in _issued().order_by("-pk") if of_booklet(one).outcome in DUE]
    return [services.verify(member_of(administrator, one.vessel_id), one.pk) for one in due]
