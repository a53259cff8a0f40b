"""Where a booklet stands, as one person sees it: for its pages, and for the vessel's overview."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.contrib.auth.models import User
from django.urls import reverse

from calc_engine.model import Snapshot
from stability_site.booklets import kept_files, rechecking, services
from stability_site.booklets.access import Member
from stability_site.booklets.models import Booklet, Comment, State
from stability_site.booklets.recheck_blocks import booklet_blocks
from stability_site.reporting.blocks import Block
from stability_site.reporting.booklet import SECTIONS
from stability_site.vessels.models import Vessel
from stability_site.vessels.navigation import Step
from stability_site.vessels.storage.snapshots import snapshot_of

# The look of each state's badge.
LEVELS = {"draft": "plain", "checked": "info", "issued": "info", "approved": "pass", "returned": "fail"}


@dataclass(frozen=True)
class Thread:
    about: str
    first: Comment
    replies: list[Comment]


@dataclass(frozen=True)
class ReviewStatus:
    """`stale` says why it no longer shows the vessel. A class reviewer is never told about the live model."""

    member: Member
    booklet: Booklet
    stale: str

    @property
    def level(self) -> str:
        return LEVELS[self.booklet.state]

    @cached_property
    def superseded(self) -> bool:
        return self.booklet.superseded

    @cached_property
    def recheck(self) -> rechecking.BookletRecheck | None:
        return rechecking.of_booklet(self.booklet) if self.booklet.is_issued else None

    @property
    def recheck_blocks(self) -> list[Block]:
        return booklet_blocks(self.recheck) if self.recheck else []

    @property
    def own(self) -> bool:
        return self.booklet.by_id == self.member.user.pk

    def _waits(self, state: State) -> bool:
        return self.booklet.state == state and not (self.superseded or self.stale)

    @property
    def may_check(self) -> bool:
        return self._waits(State.DRAFT) and self.member.checks and (self.member.user.is_superuser or not self.own)

    @property
    def may_issue(self) -> bool:
        return self._waits(State.CHECKED) and self.member.designs

    @property
    def may_decide(self) -> bool:
        waits = self.booklet.state == State.ISSUED and not self.superseded
        return (
            waits and self.member.reviews(self.booklet) and not services.had_a_hand_in(self.member.user, self.booklet)
        )

    @cached_property
    def other_reviewers(self) -> list[User]:
        """Those who do not have it yet."""
        sent = self.booklet.issue.recipients.values_list("reviewer", flat=True) if self.booklet.is_issued else []
        return list(services.reviewers_of(self.member.vessel).exclude(pk__in=sent))

    @property
    def checks(self) -> list[dict[str, Any]]:
        """Each with the messages of its findings. Those that have any come first, and those that were not made last."""
        found = [
            check | {"messages": [one["message"] for one in self.booklet.findings if one["check"] == check["key"]]}
            for check in self.booklet.checks
        ]
        return sorted(found, key=lambda check: (not check["messages"], not check["made"]))

    @property
    def files(self) -> Iterator[tuple[Any, str]]:
        for file in kept_files.offered_files(self.booklet):
            name = f"booklets:{file.kind.removeprefix('draft_')}"
            yield file, reverse(name, args=[self.booklet.vessel_id, self.booklet.pk])

    @property
    def places(self) -> list[tuple[str, list[tuple[str, str]]]]:
        """What a comment can be about."""
        return [
            ("Sections", [(f"section:{key}", title) for key, title in SECTIONS.items()]),
            ("Conditions", [(f"condition:{name}", name) for name in self.booklet.conditions]),
        ]

    @cached_property
    def threads(self) -> list[Thread]:
        comments = list(self.member.comments(self.booklet))
        return [
            Thread(_about(first), first, [reply for reply in comments if reply.reply_to_id == first.pk])
            for first in comments
            if first.reply_to_id is None
        ]

    @cached_property
    def previous(self) -> Booklet | None:
        return self.member.booklets().filter(pk__lt=self.booklet.pk, issue__isnull=False).first()


def _about(comment: Comment) -> str:
    if comment.condition:
        return f"Condition: {comment.condition}"
    return SECTIONS.get(comment.section, comment.section) or "The whole booklet"


def of_each(member: Member, booklets: Iterable[Booklet]) -> list[ReviewStatus]:
    snapshot = snapshot_of(member.vessel) if member.in_office else None
    return [ReviewStatus(member, one, services.staleness(one, snapshot) if snapshot else "") for one in booklets]


_OVERVIEW: dict[str, tuple[Any, str]] = {
    "draft": ("attention", "is a draft, and waits to be checked"),
    "checked": ("attention", "has been checked, and waits to be issued"),
    "issued": ("done", "has been issued"),
    "approved": ("done", "has been approved"),
    "returned": ("attention", "has been returned"),
}


def overview_steps(vessel: Vessel, snapshot: Snapshot) -> Iterator[Step]:
    page, latest = reverse("booklets:list", args=[vessel.pk]), Booklet.objects.filter(vessel=vessel).last()
    in_force = Booklet.objects.filter(vessel=vessel, issue__isnull=False).last() if latest else None
    if in_force and (recheck := rechecking.of_booklet(in_force)).differs and recheck.outcome != "other":
        detail = f"Revision {in_force.revision}: {recheck.label.lower()}."
        yield Step("Issued booklet", "attention", detail, recheck.page, "Open", 101)
    if latest is None:
        yield Step("Booklet", "missing", "No booklet has been made yet.", page, "Make a draft", 100)
    elif services.staleness(latest, snapshot):
        detail = f"Revision {latest.revision} ({latest.state}) is out of date."
        yield Step("Booklet", "attention", detail, page, "Make a draft", 100)
    else:
        state, words = _OVERVIEW[latest.state]
        yield Step("Booklet", state, f"Revision {latest.revision} {words}.", latest.get_absolute_url(), "Open", 100)
