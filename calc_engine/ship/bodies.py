"""Solids from their descriptions. Each is kept by what it is made of, so an edit rebuilds only what it touches.

They are kept twice: in this process, where one shape must stay one object, and in the store for every other process.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property, lru_cache, partial
from typing import Any

from manifold3d import Manifold

from calc_engine.errors import InputError
from calc_engine.formats.packing import kept_bytes, packed, unpacked
from calc_engine.geometry.booleans import box_mesh, keep_side, to_manifold, to_mesh, union
from calc_engine.geometry.mesh import Mesh
from calc_engine.geometry.repair.report import Change, Report
from calc_engine.geometry.solid import Solid
from calc_engine.model import Box, Shape, Snapshot
from calc_engine.ship.kept import described, is_slight, kept

SMALLEST_VOLUME = 1e-9
SLIVER = 0.005


@dataclass(frozen=True)
class Source:
    """A bare shape and the hash of its file. `read` is called only when the solid is not cached."""

    shape: Shape
    digest: str | None
    read: Callable[[], bytes] = field(compare=False)

    @classmethod
    def of(cls, shape: Shape, snapshot: Snapshot) -> "Source":
        name = shape.file or ""
        if name and name not in snapshot.file_digests:
            raise InputError(f"the file '{name}' is missing", "file")
        bare = Shape.model_construct(**{key: getattr(shape, key) for key in Shape.model_fields})
        return cls(bare, snapshot.file_digests.get(name), lambda: snapshot.files[name])


class Body:
    """A solid in both forms: for booleans, and for plane cuts. `report` is that of the file that it came from."""

    def __init__(self, manifold: Manifold, report: Report | None = None) -> None:
        self.manifold, self.report = manifold, report

    @cached_property
    def mesh(self) -> Mesh:
        return to_mesh(self.manifold)

    @cached_property
    def volume(self) -> float:
        return float(self.manifold.volume())

    @cached_property
    def parts(self) -> int:
        """How many separate pieces it has, not counting slivers or the hollows within it."""
        return sum(part.volume() > SLIVER * self.volume for part in self.manifold.decompose())

    @cached_property
    def solid(self) -> Solid:
        return Solid(self.mesh)


class _StoredBody(Body):
    """Even the process that built it reads it from its entry, so that every process has the same body."""

    def __init__(self, entry: bytes, report: Report | None) -> None:
        facts, (vertices, faces) = unpacked(entry)
        self.mesh, self.report = Mesh(vertices, faces.astype("int64")), report
        self.volume = facts["volume"]
        if facts["parts"] is not None:
            self.parts = facts["parts"]
        if own := facts["report"]:
            changes = tuple(Change(**change) for change in own["changes"])
            self.report = Report(**own | {"changes": changes, "warnings": tuple(own["warnings"])})

    @cached_property
    def manifold(self) -> Manifold:
        return to_manifold(self.mesh)


def _stored(recipe: tuple[Any, ...], make: Callable[[], Body], like: Body | None = None, whole: bool = False) -> Body:
    """It takes the report of the body that it is `like`. The parts of a `whole` hull are never asked for."""
    report = like.report if like else None
    if is_slight(recipe):
        return Body(make().manifold, report)

    def entry() -> bytes:
        body = make()
        facts = {
            "volume": body.volume,
            "parts": None if whole else body.parts,
            "report": body.report and asdict(body.report),
        }
        return packed(facts, [body.mesh.vertices, body.mesh.faces.astype("int32")])

    return _StoredBody(kept_bytes(described(recipe), entry), report)


def boxes_manifold(boxes: Sequence[Box]) -> Manifold:
    parts = []
    for box in boxes:
        part = to_manifold(box_mesh(box.x, box.y, box.z))
        for slope in box.slopes:
            part = keep_side(part, *slope.plane())
        parts.append(part)
    return union(parts)


def _shape_body(source: Source, hull: bool) -> Body:
    def make() -> Body:
        if not source.shape.file:
            return Body(boxes_manifold(source.shape.boxes))
        from calc_engine.formats.solids import load_solid  # The readers and the repair are seldom needed.

        loaded = load_solid(source.read(), source.shape, hull=hull)
        return Body(to_manifold(loaded.mesh), loaded.report)

    return _stored(("shape", source.shape, source.digest, hull), make, whole=hull)


# Hulls are few and heavy; the shapes of spaces are many and light.
bare_hull = lru_cache(maxsize=6)(partial(_shape_body, hull=True))
shape_body = lru_cache(maxsize=1024)(partial(_shape_body, hull=False))


def _combined(
    added: tuple[Body, ...],
    subtracted: tuple[Body, ...],
    like: Body | None,
    mirrored: Body | None = None,
    subtracted_boxes: tuple[Box, ...] = (),
    whole: bool = False,
) -> Body:
    if added == (like,) and not (subtracted or mirrored or subtracted_boxes):
        return added[0]

    def make() -> Body:
        parts, holes = ([body.manifold for body in bodies] for bodies in (added, subtracted))
        if mirrored:
            parts.append(mirrored.manifold.mirror((0.0, 1.0, 0.0)))
        if subtracted_boxes:
            holes.append(boxes_manifold(subtracted_boxes))
        return Body(union(parts) - union(holes) if holes else union(parts))

    return _stored(("combined", added, subtracted, mirrored, subtracted_boxes), make, like, whole)


def intersection(body: Body, other: Body) -> Body:
    """It keeps the report of the first."""
    return _stored(("intersection", body, other), lambda: Body(body.manifold ^ other.manifold), body)


@kept
def _shared_volume(first: Body, second: Body) -> float:
    return float((first.manifold ^ second.manifold).volume())


class Hull:
    """The buoyant body, with the spaces that have been cut from it."""

    def __init__(self, bare: Body, added: tuple[Body, ...], subtracted: tuple[Body, ...]) -> None:
        self.bare, self.body = bare, _combined((bare, *added), subtracted, bare, whole=True)
        # Held by the hull, so that its spaces are let go together with it.
        self.drawn = lru_cache(maxsize=4096)(self._drawn)
        self.inside = lru_cache(maxsize=4096)(partial(intersection, other=self.body))
        self.shared_volume = lru_cache(maxsize=131072)(_shared_volume)

    @staticmethod
    def _drawn(
        source: Source | None,
        added: tuple[Body, ...],
        mirrored: Body | None,
        subtracted_boxes: tuple[Box, ...],
        subtracted: tuple[Body, ...],
    ) -> Body:
        """A space's shape before it is cut to the hull, from which other spaces may be built."""
        own = shape_body(source) if source else None
        return _combined((own, *added) if own else added, subtracted, own, mirrored, subtracted_boxes)


assembled_hull = lru_cache(maxsize=6)(Hull)
