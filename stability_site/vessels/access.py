"""Who may reach a vessel: designers edit, checkers read, and to anyone else it does not exist."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.views import APIView

from stability_site.core.users import signed_in
from stability_site.vessels.models import Vessel

View = Callable[..., HttpResponseBase]


def vessel_for(user: User, vessel_id: int | str, *, edit: bool = False) -> Vessel:
    """The vessel, with `role` and `can_edit` set. Raises Http404, or PermissionDenied for a checker who would edit."""
    vessel = get_object_or_404(Vessel.objects.visible_to(user), pk=vessel_id)
    if edit and not vessel.can_edit:
        raise PermissionDenied("Only a designer of this vessel may change it.")
    return vessel


def vessel_page(*, checkers_may_post: bool = False, designers_only: bool = False) -> Callable[[View], View]:
    """Turns `view(request, vessel, ...)` into a view of a URL that has a `vessel_id`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, vessel_id: int, **kwargs: Any) -> HttpResponseBase:
            edit = designers_only or not (request.method in SAFE_METHODS or checkers_may_post)
            return view(request, vessel_for(signed_in(request), vessel_id, edit=edit), **kwargs)

        return guarded

    return decorate


class VesselAPIView(APIView):
    """Sets `self.vessel` from the URL's `vessel_id`. Name it first among the bases of a generic view or a view set."""

    checkers_may_post = False
    vessel: Vessel

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        edit = not (request.method in SAFE_METHODS or (request.method == "POST" and self.checkers_may_post))
        self.vessel = vessel_for(signed_in(request), kwargs["vessel_id"], edit=edit)


class VesselRowsView(VesselAPIView):
    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(vessel=self.vessel)
