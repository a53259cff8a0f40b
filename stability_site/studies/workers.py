"""The runner that spreads divided work over the Celery workers.

A job starts its calculation anew in each round, and gives it the answers that are stored. The first pieces that have
none become its parts. Answers outlive their job, so a later one redoes only the pieces whose inputs have changed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.db.models.functions import Length, Now

from calc_engine.errors import InputError, Problem
from calc_engine.keys import key_of
from calc_engine.model import Snapshot
from calc_engine.progress import Progress, between, counted
from calc_engine.results import from_json, to_json
from calc_engine.ship import Ship
from calc_engine.work import WORTH_SPREADING, Piece, Round, Work, drive
from stability_site.jobs.handlers import Outcome, Queue, Run, Split, handler
from stability_site.jobs.models import UNFINISHED, Job
from stability_site.studies import inputs
from stability_site.studies.models import StoredPiece, pack, unpack

# Of one vessel's answers, those that were used last.
MOST_KEPT, MOST_BYTES_KEPT = 10_000, 50_000_000
# No calculation needs a quarter of these. Without a limit, one whose pieces differed at each start would never end.
MOST_ROUNDS = 50


@dataclass(frozen=True)
class Watch:
    """What a divided job calculates with. `read` holds each key that it and its pieces have read so far."""

    snapshot: Snapshot
    ship: Ship
    read: set[str]


class _WaitingError(Exception):
    def __init__(self, parts: list[list[Piece[Any]]], round: Round) -> None:
        self.parts, self.round = parts, round


def _fill(row: StoredPiece, piece: Piece[Any], snapshot: Snapshot, progress: Progress) -> StoredPiece:
    ship, read = inputs.ship_of(snapshot).watched()
    found = piece.answer(ship, progress)
    if isinstance(found, InputError):
        row.answer = pack({"problems": to_json(found.problems, list[Problem])})
    else:
        row.answer = pack({"result": to_json(found, piece.result_type)})
    row.request, row.read, row.key = "", sorted(read), key_of(snapshot, read)
    return row


@dataclass
class _Replay:
    """One start of a job's calculation. `unsaved` holds the answers that it has worked out itself."""

    run: Run
    watch: Watch
    reuse: bool
    rows: dict[str, StoredPiece] = field(default_factory=dict)
    unsaved: list[StoredPiece] = field(default_factory=list)

    def row(self, piece: Piece[Any], request: str = "") -> StoredPiece:
        return StoredPiece(vessel=self.run.job.vessel, job=self.run.job, name=piece.name, request=request)

    def answer(self, round: Round) -> list[Any]:
        self._load([piece.name for piece in round.pieces if piece.name not in self.rows])
        asked, parts = set(self.rows), []
        for part in round.parts:
            if new := list({piece.name: piece for piece in part if piece.name not in asked}.values()):
                parts.append(new)
                asked.update(piece.name for piece in new)
        pieces = [piece for part in parts for piece in part]
        if len(parts) > 1 and (round.seconds is None or round.seconds * len(pieces) > WORTH_SPREADING):
            raise _WaitingError(parts, round)
        # One part, or little work, is done sooner here than by way of the queue.
        start, end = self.run.job.progress, max(round.until, self.run.job.progress)
        for done, piece in enumerate(pieces):
            own = between(between(self.run.progress, start, end), done / len(pieces), (done + 1) / len(pieces))
            own(0.0, round.message)
            self.rows[piece.name] = row = _fill(self.row(piece), piece, self.watch.snapshot, own)
            self.unsaved.append(row)
            self.run.job.progress = end
        return [self._opened(piece) for piece in round.pieces]

    def _load(self, names: Sequence[str]) -> None:
        stored = StoredPiece.objects.filter(vessel=self.run.job.vessel, name__in=names, answer__isnull=False)
        keys = (stored if self.reuse else stored.filter(job=self.run.job)).values_list("pk", "name", "read", "key")
        current = {name: pk for pk, name, read, key in keys if key == key_of(self.watch.snapshot, read)}
        found = StoredPiece.objects.filter(pk__in=current.values())
        self.rows |= {row.name: row for row in found}

    def _opened(self, piece: Piece[Any]) -> Any:
        """From its stored form even if it is at hand, so that each start sees the very same."""
        row = self.rows[piece.name]
        assert row.answer is not None
        self.watch.read.update(row.read)
        data = unpack(row.answer)
        if "problems" in data:
            return InputError.of(from_json(list[Problem], data["problems"]))
        return from_json(piece.result_type, data["result"])

    def split(self, waiting: _WaitingError) -> Split:
        if self.run.round >= MOST_ROUNDS:
            raise RuntimeError(f"The calculation has asked for new pieces {MOST_ROUNDS} times")
        parts = [[self.row(piece, piece.text) for piece in part] for part in waiting.parts]
        StoredPiece.objects.bulk_create([*self.unsaved, *(row for part in parts for row in part)], 200)
        payloads = [[row.pk for row in part] for part in parts]
        return Split(f"{self.run.job.kind}_part", payloads, waiting.round.message, waiting.round.until)

    def tidy(self) -> None:
        job = self.run.job
        if not self.rows:
            return
        if self.reuse:
            StoredPiece.objects.filter(pk__in=[row.pk for row in self.rows.values() if row.pk]).update(used_at=Now())
            StoredPiece.objects.bulk_create(self.unsaved, 200)
        else:
            StoredPiece.objects.filter(job=job).delete()
        idle = StoredPiece.objects.filter(vessel=job.vessel).exclude(job__state__in=UNFINISHED)
        room, dropped = MOST_BYTES_KEPT if job.vessel else 0, []
        for place, (pk, size) in enumerate(idle.order_by("-used_at").values_list("pk", Length("answer"))):
            room -= size or 0
            if size is None or room < 0 or place >= MOST_KEPT:
                dropped.append(pk)
        StoredPiece.objects.filter(pk__in=dropped).delete()


Calculating = Callable[[Run, Watch], Work[Outcome]]


def divided_handler(
    kind: str,
    snapshot_of: Callable[[Any], Snapshot],
    *,
    title: str = "",
    queue: Queue = "short",
    reuse: bool = True,
) -> Callable[[Calculating], Calculating]:
    """Register a kind of job that is divided work, and that of its parts. The payload needs an `engine_version`.

    `snapshot_of(payload)` gives the inputs. Without `reuse`, the job takes no answer from another and leaves none.
    """

    def opened(payload: Any) -> Snapshot:
        inputs.require_engine(payload.get("engine_version", ""))
        return snapshot_of(payload)

    @handler(f"{kind}_part", title="Part of a calculation")
    def calculate_part(run: Run) -> Outcome:
        snapshot = opened(Job.objects.values_list("payload", flat=True).filter(parts=run.job).first() or {})
        rows = counted(list(StoredPiece.objects.filter(pk__in=run.payload, answer=None)), run.progress, "")
        done = [_fill(row, Piece.from_text(row.request), snapshot, run.progress) for row in rows]
        return Outcome(save=lambda: StoredPiece.objects.bulk_update(done, ["request", "read", "key", "answer"]))

    def register(work: Calculating) -> Calculating:
        @handler(kind, title=title, queue=queue)
        def calculate(run: Run) -> Outcome | Split:
            snapshot = opened(run.payload)
            replay = _Replay(run, Watch(snapshot, *inputs.ship_of(snapshot).watched()), reuse)
            try:
                outcome = drive(work(run, replay.watch), replay.answer)
            except _WaitingError as waiting:
                return replay.split(waiting)

            def save() -> None:
                if outcome.save:
                    outcome.save()
                replay.tidy()

            return replace(outcome, save=save)

        return work

    return register
