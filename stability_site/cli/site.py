"""For the commands that need the database."""

import atexit
import os

from calc_engine.errors import InputError


def set_up_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "stability_site.settings")
    # Work is shared out by process; a pool of linear-algebra threads in each would only compete for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    django.setup()


def open_database() -> None:
    """Set Django up, and say plainly if the database is out of reach."""
    from django.db import OperationalError, connection, connections

    set_up_django()
    atexit.register(connections.close_all)  # the program ends without taking its modules apart
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise InputError(f"The database cannot be opened: {error}") from None


def migrate() -> None:
    from django.core.management import call_command

    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
