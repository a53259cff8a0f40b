"""A condition's compliance, from her own result and whichever damage results are current."""

from dataclasses import dataclass, field
from functools import cached_property

from django.contrib.auth.models import User

from calc_engine.calculate.compliance import Flooded
from calc_engine.calculate.instruments import DAMAGE, INDEX
from calc_engine.model import Snapshot
from calc_engine.rules.compliance import Instrument
from stability_site.jobs.models import Job
from stability_site.studies import services as studies
from stability_site.studies.services import StudyStatus
from stability_site.studies.study import STUDIES, Study
from stability_site.vessels.models import Vessel


@dataclass(frozen=True)
class Awaiting:
    """What is stored of a condition for this: her `instruments` before flooding, and the names of her `states`."""

    instruments: list[Instrument]
    states: list[str]


@dataclass
class DamageStudies:
    """The studies that some conditions wait for. They are looked up once for all of them, and only if asked for."""

    vessel: Vessel
    snapshot: Snapshot
    wanted: list[Instrument] = field(default_factory=list)

    @property
    def _kinds(self) -> list[Study]:
        """For most small ships there are none."""
        ids = {instrument.id for instrument in self.wanted if instrument.status == "not_calculated"}
        needed = {"damage": any(id.startswith(DAMAGE) for id in ids), "subdivision": INDEX in ids}
        return [STUDIES[slug] for slug, is_needed in needed.items() if is_needed]

    @cached_property
    def statuses(self) -> dict[str, StudyStatus]:
        return {kind.slug: studies.status(self.vessel, self.snapshot, kind, kind.options()) for kind in self._kinds}

    @cached_property
    def flooded(self) -> Flooded:
        results = {
            kind.slug: studies.current_result(self.vessel, self.snapshot, kind, kind.options()) for kind in self._kinds
        }
        return Flooded(results.get("damage"), results.get("subdivision"))

    @property
    def outdated(self) -> list[StudyStatus]:
        return [now for now in self.statuses.values() if not now.current]

    def start(self, user: User) -> list[Job]:
        return [studies.start(self.vessel, user, now.study) for now in self.outdated]
