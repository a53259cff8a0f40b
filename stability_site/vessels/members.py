"""Who has which role in a vessel."""

from django.contrib.auth.models import User
from django.db import transaction

from calc_engine.errors import InputError
from stability_site.vessels.editing import audit
from stability_site.vessels.models import Membership, Role, Vessel


@transaction.atomic
def set_role(vessel: Vessel, by: User | None, person: User, role: str) -> Membership:
    if role not in Role.values:
        raise InputError(f"'{role}' is not one of {', '.join(Role.values)}", "role")
    if role != Role.DESIGNER:
        _keep_a_designer(vessel, person)
    membership, _ = Membership.objects.update_or_create(vessel=vessel, user=person, defaults={"role": role})
    audit.record(vessel, by, "member.set", f"Made {person.username} a {Role(role).label.lower()}")
    return membership


@transaction.atomic
def remove(vessel: Vessel, by: User | None, person: User) -> None:
    _keep_a_designer(vessel, person)
    vessel.memberships.filter(user=person).delete()
    audit.record(vessel, by, "member.removed", f"Removed {person.username}")


def _keep_a_designer(vessel: Vessel, leaving: User) -> None:
    designers = vessel.memberships.select_for_update().filter(role=Role.DESIGNER).values_list("user", flat=True)
    if list(designers) == [leaving.pk]:
        raise InputError(f"{leaving.username} is the only designer; make someone else a designer first", "role")
