"""Who sees which booklets. Designers and checkers see all of a vessel's; a class reviewer, those issued to them."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from stability_site.booklets.models import Booklet, Comment, Recipient
from stability_site.vessels.models import Role, Vessel


def visible_booklets(user: User) -> QuerySet[Booklet]:
    """Newest first. Someone who is no longer a vessel's reviewer loses sight of what was issued to them."""
    reviewed = Vessel.objects.with_role(user, Role.REVIEWER).values("pk")
    received = Recipient.objects.filter(reviewer=user, issue__vessel__in=reviewed).values("issue__booklet")
    allowed = Q(vessel__in=Vessel.objects.visible_to(user).values("pk")) | Q(pk__in=received)
    related = ("by", "checking__by", "issue__by", "issue__decision__by")
    return Booklet.objects.filter(allowed).select_related(*related).order_by("-pk")


@dataclass(frozen=True)
class Member:
    """A person in their role in one vessel."""

    user: User
    vessel: Vessel

    @property
    def in_office(self) -> bool:
        return self.user.is_superuser or self.vessel.role != Role.REVIEWER

    @property
    def designs(self) -> bool:
        return self.vessel.can_edit

    @property
    def checks(self) -> bool:
        return self.user.is_superuser or self.vessel.role == Role.CHECKER

    def reviews(self, booklet: Booklet) -> bool:
        """Being an administrator gives no right to speak for class."""
        received = Recipient.objects.filter(issue__booklet=booklet, reviewer=self.user)
        return self.vessel.role == Role.REVIEWER and received.exists()

    def booklets(self) -> QuerySet[Booklet]:
        return visible_booklets(self.user).filter(vessel=self.vessel)

    def booklet(self, pk: int) -> Booklet:
        return get_object_or_404(self.booklets(), pk=pk)

    def comments(self, booklet: Booklet) -> QuerySet[Comment]:
        comments = booklet.comments.select_related("by")
        return comments if self.in_office else comments.filter(internal=False)


def member_of(user: User, vessel_id: int) -> Member:
    """Raises Http404 for someone without a role."""
    return Member(user, get_object_or_404(Vessel.objects.with_role(user, *Role.values), pk=vessel_id))
