"""Adding the standard conditions of IS Code B/3.4 that follow from a departure condition."""

from django.contrib.auth.models import User
from pydantic import Field

from calc_engine import model
from calc_engine.model.base import MOST_ROWS, Model, Name
from calc_engine.rules.intact.standard_conditions import standard_conditions
from stability_site.studies import inputs
from stability_site.vessels import services as vessels
from stability_site.vessels.models import Condition
from stability_site.vessels.storage.snapshots import snapshot_of


class StandardConditions(Model):
    iced: bool = Field(False, description="Also add each of them, and the departure, with the allowance for ice.")
    stores: tuple[Name, ...] | None = Field(
        None, max_length=MOST_ROWS, description="The weights that are used up. By default they are known by name."
    )
    catch: tuple[Name, ...] | None = Field(
        None, max_length=MOST_ROWS, description="The weights that are a fishing vessel's catch; likewise."
    )


def derived(departure: Condition, choice: StandardConditions) -> list[model.Condition]:
    snapshot = snapshot_of(departure.vessel)
    return standard_conditions(inputs.ship_of(snapshot), vessels.part_of(departure, snapshot.vessel), **dict(choice))


def add(departure: Condition, user: User, choice: StandardConditions) -> list[Condition]:
    """All of them, or none."""
    vessel, conditions = departure.vessel, derived(departure, choice)
    vessels.merge_parts(vessel, user, "conditions", conditions, summary=f"Added the conditions that follow {departure}")
    return list(vessel.conditions.filter(name__in=[condition.name for condition in conditions]))
