from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from stability_site.booklets.access import member_of
from stability_site.booklets.services import make_draft
from stability_site.conditions import services as conditions
from stability_site.examples import example, example_names
from stability_site.jobs import runner
from stability_site.jobs.models import Job, Turn
from stability_site.jobs.services import in_background
from stability_site.studies import services as studies
from stability_site.vessels.models import Vessel
from stability_site.vessels.services import create_vessel

# The example that is given a draft booklet.
WITH_BOOKLET = "general_cargo"


class Command(BaseCommand):
    help = "Give a person the example vessels, with their conditions calculated and the longer work queued."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--only", choices=example_names(), action="append", help="Load only this example.")

    def handle(self, *args: Any, username: str, only: list[str] | None, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None:
            raise CommandError(f"There is no one called {username!r}.")
        # Background jobs are done oldest first.
        for name in sorted(only or example_names(), key=lambda name: name != WITH_BOOKLET):
            snapshot = example(name)
            if Vessel.objects.filter(memberships__user=user, name=snapshot.vessel.name).exists():
                continue
            with transaction.atomic():
                vessel = create_vessel(user, snapshot, check=False, summary="Loaded the example")
                job = conditions.refresh(vessel, user)
                # Here and now, so that the first page has figures. A worker that gets the message finds it done.
                while waiting := Job.objects.filter(vessel=vessel, kind__startswith=job.kind, turn=Turn.QUEUE).first():
                    runner.run(waiting.pk)
                with in_background():
                    if name == WITH_BOOKLET:
                        make_draft(member_of(user, vessel.pk), {})
                    studies.start_outdated(vessel, user)
            self.stdout.write(f"  {vessel.name}")
