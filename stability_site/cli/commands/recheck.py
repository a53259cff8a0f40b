"""Recalculate the issued booklets with this version, and list those whose verdicts would now differ.

The issued files stay as they are. No server is needed. The exit status is 0 if no verdict differs, 1 if a booklet is
worse than issued or could not be calculated, and 3 if there are only lesser differences.
"""

import argparse
import json
import sys

from calc_engine.errors import InputError
from stability_site.cli.site import migrate, open_database

GRAVE, LESSER = 1, 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print every issued booklet and its changes as JSON")
    parser.add_argument(
        "--user", metavar="USERNAME", help="the administrator to name in the record (default: the first)"
    )


def run(args: argparse.Namespace) -> int:
    open_database()
    from django.conf import settings
    from django.contrib.auth.models import User
    from django.db import connection

    from calc_engine.results import to_json
    from stability_site.booklets import rechecking
    from stability_site.booklets.recheck_blocks import recheck_blocks
    from stability_site.jobs.waiting import see_through
    from stability_site.reporting.text import render

    if not connection.introspection.table_names():
        raise InputError(f"The database is empty. The data folder is {settings.DATA_FOLDER}; check DATABASE_URL too.")
    migrate()
    administrators = User.objects.filter(is_superuser=True, is_active=True).order_by("pk")
    administrator = (administrators.filter(username=args.user) if args.user else administrators).first()
    if administrator is None:
        raise InputError(f"There is no active administrator{f' named “{args.user}”' if args.user else ''}.")
    jobs = rechecking.start(administrator)
    for place, job in enumerate(jobs, 1):
        print(f"{place} of {len(jobs)}: {job.vessel}. {job.title}", file=sys.stderr, flush=True)
        see_through(job)
    found = rechecking.of_all()
    print(json.dumps(to_json(found), indent=1) if args.json else render(recheck_blocks(found)))
    if not found.complete or any(one.grave for one in found.booklets):
        return GRAVE
    return LESSER if any(one.differs for one in found.booklets) else 0
