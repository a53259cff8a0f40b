"""A vessel's inputs as rows.

What is searched, joined or listed has a column. Every other key of the vessel file is kept in `extra` or in a
`Section`, so the schema can grow without a migration. Rows are written only by `services`.
"""

from typing import Any, NoReturn, Self
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse


class Role(models.TextChoices):
    DESIGNER = "designer", "Designer"
    CHECKER = "checker", "Checker"
    REVIEWER = "reviewer", "Class reviewer"


class VesselQuerySet(models.QuerySet["Vessel"]):
    def with_role(self, user: User, *roles: str) -> Self:
        """Vessels in which `user` has one of `roles`, with `role` and `can_edit`. An administrator has all."""
        membership = Membership.objects.filter(vessel=models.OuterRef("pk"), user=user)
        vessels: Any = self.annotate(role=models.Subquery(membership.values("role")))
        if user.is_superuser:
            return vessels.annotate(can_edit=models.Value(True))
        return vessels.filter(role__in=roles).annotate(can_edit=models.Q(role=Role.DESIGNER))

    def visible_to(self, user: User) -> Self:
        """Vessels whose live model `user` may read. A class reviewer sees only what is issued."""
        return self.with_role(user, Role.DESIGNER, Role.CHECKER)

    def editable_by(self, user: User) -> Self:
        return self.with_role(user, Role.DESIGNER)


class Vessel(models.Model):
    name = models.CharField(max_length=120)
    type = models.CharField(max_length=40, blank=True)
    length_bp = models.FloatField()
    breadth = models.FloatField()
    depth = models.FloatField()
    summer_draught = models.FloatField(null=True)
    extra = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=1, help_text="Counts the changes to any input.")
    # After a rollback or a restore the same id and version can hold other inputs, so caches go by this.
    state = models.UUIDField(default=uuid4)
    created_at = models.DateTimeField(auto_now_add=True)
    changed_at = models.DateTimeField(auto_now=True)

    objects = VesselQuerySet.as_manager()

    # Set for the person who asks: see `with_role`.
    role: str | None = None
    can_edit = False

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("vessels:overview", args=[self.pk])

    def count_change(self) -> None:
        """Save under a new version. The row must be locked."""
        self.version += 1
        self.state = uuid4()
        self.save()


class Section(models.Model):
    """A key of the vessel file that has no table of its own, such as `windage` or `subdivision`."""

    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="sections")
    key = models.CharField(max_length=60)
    value = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["vessel", "key"], name="one_section_a_key")]

    def __str__(self) -> str:
        return self.key


class Part(models.Model):
    """An entry of one of the vessel's named lists."""

    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="%(class)ss")
    position = models.PositiveIntegerField()
    name = models.CharField(max_length=120)
    extra = models.JSONField(default=dict)

    class Meta:
        abstract = True
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["vessel", "name"], name="one_%(class)s_a_name")]

    def __str__(self) -> str:
        return self.name


class Space(Part):
    use = models.CharField(max_length=40, blank=True)
    permeability = models.FloatField(null=True)


class Tank(models.Model):
    space = models.OneToOneField(Space, models.CASCADE, primary_key=True, related_name="tank")
    content = models.CharField(max_length=40)
    density = models.FloatField()
    structure_factor = models.FloatField()
    extra = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.space.name


class Opening(Part):
    kind = models.CharField(max_length=40)
    x = models.FloatField()
    y = models.FloatField()
    z = models.FloatField()
    space = models.ForeignKey(Space, models.RESTRICT, null=True, related_name="openings")


class Condition(Part):
    free_surface = models.CharField(max_length=40)
    load = models.CharField(max_length=40, blank=True)
    voyage = models.CharField(max_length=40, blank=True)


class Item(models.Model):
    condition = models.ForeignKey(Condition, models.CASCADE, related_name="items")
    position = models.PositiveIntegerField()
    name = models.CharField(max_length=120)
    mass = models.FloatField()
    lcg = models.FloatField()
    tcg = models.FloatField()
    vcg = models.FloatField()
    extra = models.JSONField(default=dict)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.name


class Filling(models.Model):
    """One tank in one condition. Exactly one of the four amounts is given."""

    condition = models.ForeignKey(Condition, models.CASCADE, related_name="fillings")
    tank = models.ForeignKey(Tank, models.RESTRICT, related_name="fillings")
    position = models.PositiveIntegerField()
    percent = models.FloatField(null=True)
    mass = models.FloatField(null=True)
    volume = models.FloatField(null=True)
    sounding = models.FloatField(null=True)
    extra = models.JSONField(default=dict)

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["condition", "tank"], name="one_filling_a_tank")]

    def __str__(self) -> str:
        return f"{self.tank} in {self.condition}"


class StoredFile(models.Model):
    """Bytes named by their SHA-256. They are kept while any vessel that ever used them exists."""

    digest = models.CharField(max_length=64, primary_key=True)
    size = models.PositiveBigIntegerField()
    content = models.BinaryField()
    vessels = models.ManyToManyField(Vessel, related_name="stored_files")

    def __str__(self) -> str:
        return self.digest


class GeometryFile(models.Model):
    """The name by which a vessel knows a stored file, and where that file came from."""

    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="files")
    name = models.CharField(max_length=200)
    stored = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    original = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    original_name = models.CharField(max_length=255, blank=True)
    report = models.JSONField(default=dict, help_text="What was repaired on import.")

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["vessel", "name"], name="one_file_a_name")]

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["vessel", "user"], name="one_role_a_person")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role}"


def _append_only(*args: Any, **kwargs: Any) -> NoReturn:
    raise TypeError("The audit trail is never changed.")


class AuditQuerySet(models.QuerySet["AuditEvent"]):
    update = delete = _append_only


class AuditEvent(models.Model):
    """Who did what. It outlives its vessel."""

    vessel = models.ForeignKey(Vessel, models.SET_NULL, null=True, related_name="events")
    vessel_name = models.CharField(max_length=120)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    action = models.CharField(max_length=60, help_text="For programs, such as `space.changed`.")
    summary = models.TextField()
    changes = models.JSONField(default=list, help_text="Each with its `field`, and the value `before` and `after`.")

    objects = AuditQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.summary

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _append_only()
        super().save(*args, **kwargs)

    delete = _append_only
