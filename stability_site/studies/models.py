"""Stored results, each with the inputs that it was calculated from."""

import json
import uuid
import zlib
from typing import Any

from django.db import models
from django.utils import timezone

from stability_site.jobs.models import Job
from stability_site.vessels.models import Vessel


def pack(data: Any) -> bytes:
    """Compressed JSON text: unlike a JSON column, it comes back the same from every database."""
    return zlib.compress(json.dumps(data, separators=(",", ":")).encode(), 3)


def unpack(packed: bytes | memoryview, *, strict: bool = False) -> Any:
    """With `strict`, a number that JSON cannot hold becomes None."""
    return json.loads(zlib.decompress(packed), parse_constant=(lambda _: None) if strict else None)


def strict_json(data: Any) -> Any:
    return json.loads(json.dumps(data), parse_constant=lambda _: None)


class FrozenInputs(models.Model):
    """A vessel as she once was. The id follows from her and the digest, so a row never changes its meaning."""

    id = models.UUIDField(primary_key=True)
    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    data = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.digest


class StoredResult(models.Model):
    """It is current while `key` is what the engine, and the keys of the vessel that it `read`, give now."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    inputs = models.ForeignKey(FrozenInputs, models.RESTRICT, related_name="%(class)ss")
    read = models.JSONField(null=True, help_text="Null stands for every key.")
    key = models.CharField(max_length=64)
    engine_version = models.CharField(max_length=40)
    verdict = models.CharField(max_length=20, blank=True)
    data = models.BinaryField(null=True)
    calculated_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True


class Calculation(StoredResult):
    """One run of a study. It has no `data` until its job has succeeded."""

    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="calculations")
    study = models.CharField(max_length=60)
    options = models.TextField(help_text="As JSON, without the defaults.")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["vessel", "study"])]

    def __str__(self) -> str:
        return self.study


class StoredPiece(models.Model):
    """One piece of divided work: first its `request`, then its `answer`. Any row may be lost, and is then redone."""

    vessel = models.ForeignKey(Vessel, models.CASCADE, null=True, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=64)
    request = models.TextField(blank=True)
    read = models.JSONField(default=list)
    key = models.CharField(max_length=64, blank=True)
    answer = models.BinaryField(null=True)
    used_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["vessel", "name"])]

    def __str__(self) -> str:
        return self.name
