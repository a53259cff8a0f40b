"""Run the web server and its workers until Ctrl-C."""

import argparse
import logging
import socket

from stability_site.cli.options import add_processes
from stability_site.cli.site import migrate, open_database

logger = logging.getLogger(__name__)

_EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="port to listen on (default: %(default)s)")
    parser.add_argument("--web-only", action="store_true", help="leave the jobs to `metacentre worker`")
    parser.add_argument("--no-examples", action="store_true", help="do not load the example vessels on first start")
    add_processes(parser)


def _first_start(*, examples: bool) -> None:
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.db import transaction

    from stability_site.accounts.people import create_first_administrator

    if User.objects.exists():
        return
    # One transaction: a first start that is interrupted is simply made again.
    with transaction.atomic():
        administrator, password = create_first_administrator()
        if examples:
            print("Loading the example vessels…", flush=True)
            try:
                with transaction.atomic():
                    call_command("load_examples", administrator.username)
            except Exception:
                logger.exception("The examples could not be loaded")
    print(f"\n  Username: {administrator.username}\n  Password: {password}\n", flush=True)
    print("Note the password: it is not shown again. `metacentre reset-password` makes a new one.", flush=True)


def run(args: argparse.Namespace) -> int:
    open_database()
    from django.conf import settings

    from stability_site.cli import services
    from stability_site.cli.supervisor import supervise

    listener = services.listen(args.host, args.port)
    host = socket.gethostname() if args.host in _EVERY_ADDRESS else f"[{args.host}]" if ":" in args.host else args.host
    settings.ALLOWED_HOSTS.append(host)
    address = f"http://{host}:{listener.getsockname()[1]}/"

    print("Starting. The first start also compiles the engine, which takes a little while.", flush=True)
    with services.compiling():
        migrate()
        _first_start(examples=not args.no_examples)
    services.warm_up()

    def announce() -> None:
        listener.close()
        print(f"Metacentre is at {address} and keeps its data in {settings.DATA_FOLDER}", flush=True)

    workers = {} if args.web_only else services.workers(("short", "long"), args.processes, listener)
    return supervise(services.web_server(listener) | workers, once_started=announce)
