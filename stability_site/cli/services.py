"""The web server and the Celery workers, each as a function that runs until it is told to stop."""

import atexit
import gc
import multiprocessing
import os
import signal
import socket
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any

from django.conf import settings
from django.db import connections
from gunicorn.app.base import BaseApplication

import calc_engine
from calc_engine.damage.breaches import exercise_grid
from calc_engine.errors import InputError
from calc_engine.statics.warm_up import exercise_kernel, exercise_piping
from stability_site.celery import BACKGROUND, app
from stability_site.cli.supervisor import GRACE

# A request that waits for a job holds a thread, so there are many.
_THREADS = 16
# New objects. Nearly all that a request makes are freed as it ends, so looking through them any sooner is wasted.
_COLLECT_AFTER = 20_000
# Pages and short jobs get the processor first.
_NICENESS = {"short": 0, "long": 5, BACKGROUND: 19}


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _compile_the_rest() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    exercise_grid()
    exercise_piping()


@contextmanager
def compiling() -> Iterator[None]:
    """Have another core compile the half of the engine that what is done within this has little need of."""
    if core_count() == 1:
        yield
        return
    connections.close_all()  # a connection must not cross a fork
    helper = multiprocessing.get_context("fork").Process(target=_compile_the_rest, daemon=True)
    helper.start()
    try:
        yield
        import_module(settings.ROOT_URLCONF)
        exercise_kernel()
        helper.join()
    finally:
        helper.kill()


def warm_up() -> None:
    """Do once, before forking, what each process would otherwise do in its first request or job."""
    import_module(settings.ROOT_URLCONF)
    for library in ("scipy.optimize", "scipy.ndimage"):  # which the engine leaves until they are needed
        import_module(library)
    calc_engine.warm_up()
    # What is loaded now stays for good. Walking it in each full collection would stall a request.
    gc.freeze()
    gc.set_threshold(_COLLECT_AFTER)
    atexit.register(gc.unfreeze)  # or manifold3d reports the cached solids as leaked


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot listen on {host}, port {port}: {error}. Try another --port or --host.") from None


class _WebServer(BaseApplication):
    def __init__(self, listener: socket.socket) -> None:
        self.listener = listener
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self.listener.detach()}",
            "workers": min(max(2, core_count()), 4),
            "worker_class": "gthread",
            "threads": _THREADS,
            "preload_app": True,
            "timeout": 300,
            "graceful_timeout": GRACE - 1,
            "loglevel": "warning",
            "control_socket_disable": True,
        }
        for name, value in options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        return import_module("stability_site.wsgi").application


def web_server(listener: socket.socket) -> dict[str, Callable[[], None]]:
    return {"web server": lambda: _WebServer(listener).run()}


def _work(queue: str, processes: int, listener: socket.socket | None) -> None:
    if listener is not None:
        listener.close()
    os.nice(_NICENESS[queue])
    warnings.filterwarnings("ignore", "You're running the worker with superuser")  # the supervisor says it, once
    import_module("stability_site.jobs.tasks")
    app.Worker(
        hostname=f"{queue}-{os.getpid()}@{socket.gethostname()}",
        queues=[queue],
        concurrency=processes,
        loglevel="WARNING",
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()


def workers(
    queues: Sequence[str], processes: int | None, listener: socket.socket | None = None
) -> dict[str, Callable[[], None]]:
    """A worker for each queue, so that a long run never holds up a short one. Background work goes with the long."""
    few = min(max(2, core_count()), 4)
    usual = {"short": few, "long": max(2, core_count()), BACKGROUND: few}
    queues = [*queues, BACKGROUND] if "long" in queues else queues
    return {f"{queue} worker": partial(_work, queue, processes or usual[queue], listener) for queue in queues}
