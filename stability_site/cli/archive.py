"""The backup file: a zip that holds every table as lines of JSON, and each binary value as a member of its own.

It names the migrations that its tables had. Restoring builds those tables first, fills them, and only then migrates
on, so that any later release can open it, on either kind of database.
"""

import hashlib
import json
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.core.management.color import no_style
from django.db import DatabaseError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from calc_engine import __version__
from calc_engine.errors import InputError

FORMAT = 1
_MANIFEST = "manifest.json"
_NOT_KEPT = {"sessions.session", "accounts.signinattempt", "studies.storedpiece"}
_FILLED_BY_MIGRATING = {"contenttypes.contenttype", "auth.permission"}

Migration = tuple[str, str]
Table = type[models.Model]


def _tables(loader: MigrationLoader, migrations: list[Migration]) -> list[Table]:
    """Models as those migrations left them: bare tables, without the product's own rules for saving."""
    apps = loader.project_state(migrations).apps
    every = apps.get_models(include_auto_created=True)
    return [table for table in every if table._meta.label_lower not in _NOT_KEPT and not table._meta.proxy]


def _applied(loader: MigrationLoader) -> list[Migration]:
    return sorted(loader.applied_migrations)


def _check_known(loader: MigrationLoader, migrations: list[Migration], holder: str) -> None:
    if unknown := [key for key in migrations if key not in loader.graph.nodes]:
        raise InputError(f"The {holder} is from a later release (it has {'.'.join(unknown[0])}). Upgrade Metacentre.")


def _rows_at_once(table: Table) -> int:
    return 1 if any(isinstance(field, models.BinaryField) for field in table._meta.fields) else 100


@contextmanager
def _one_moment() -> Iterator[None]:
    """A transaction that sees the database as it was at its start, and holds up no writer."""
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def _write_table(archive: ZipFile, table: Table, stored: set[str]) -> int:
    def encode(value: object) -> str:
        if isinstance(value, bytes | memoryview):
            name = f"binary/{hashlib.sha256(value).hexdigest()}"
            if name not in stored:
                archive.writestr(name, bytes(value))
                stored.add(name)
            return name
        return str(value)

    count = 0
    # A zip takes one member at a time, and the binary values are written meanwhile.
    with tempfile.NamedTemporaryFile("w") as lines:
        for row in table._base_manager.order_by("pk").values().iterator(_rows_at_once(table)):
            lines.write(json.dumps(row, default=encode) + "\n")
            count += 1
        lines.flush()
        archive.write(lines.name, f"tables/{table._meta.label_lower}.jsonl")
    return count


def write_backup(path: Path) -> dict[str, int]:
    """Write everything to `path`, which only its owner may read, and return the rows of each table."""
    loader = MigrationLoader(connection)
    migrations = _applied(loader)
    if not migrations:
        raise InputError("The database is empty. Check METACENTRE_DATA and DATABASE_URL.")
    _check_known(loader, migrations, "database")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, "backup")
        draft.touch(0o600)
        stored: set[str] = set()
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=3) as archive, _one_moment():
            rows = {
                table._meta.label_lower: _write_table(archive, table, stored) for table in _tables(loader, migrations)
            }
            manifest = {"format": FORMAT, "version": __version__, "made_at": timezone.now().isoformat()}
            archive.writestr(_MANIFEST, json.dumps(manifest | {"migrations": migrations, "rows": rows}, indent=1))
        draft.replace(path)
    return rows


def _decode(archive: ZipFile, field: models.Field, value: Any) -> Any:
    if isinstance(field, models.JSONField):
        return models.Value(None, field) if value is None and not field.null else value
    if value is not None and isinstance(field, models.BinaryField):
        return archive.read(value)
    return field.to_python(value)


def _read_table(archive: ZipFile, table: Table) -> None:
    fields = table._meta.concrete_fields
    for field in fields:
        if isinstance(field, models.DateField | models.TimeField):
            field.auto_now = field.auto_now_add = False  # keep the times of the backup
    with archive.open(f"tables/{table._meta.label_lower}.jsonl") as lines:
        while rows := [json.loads(line) for line in islice(lines, _rows_at_once(table))]:
            values = ({field.attname: _decode(archive, field, row[field.attname]) for field in fields} for row in rows)
            table._base_manager.bulk_create(table(**row) for row in values)


def _check_unused(loader: MigrationLoader, migrations: list[Migration]) -> None:
    applied = _applied(loader)
    if not set(applied) <= set(migrations) or any(
        table._meta.label_lower not in _FILLED_BY_MIGRATING and table._base_manager.exists()
        for table in _tables(loader, applied)
    ):
        raise InputError("The database is already in use. Restore into a new data folder or an empty database.")


def _restore(archive: ZipFile) -> dict[str, int]:
    manifest = json.loads(archive.read(_MANIFEST))
    if manifest["format"] != FORMAT:
        raise InputError("The backup is from a later release. Upgrade Metacentre.")
    migrations = [(app, name) for app, name in manifest["migrations"]]
    executor = MigrationExecutor(connection)
    _check_known(executor.loader, migrations, "backup")
    _check_unused(executor.loader, migrations)
    graph = executor.loader.graph
    outstanding = set(migrations) - set(executor.loader.applied_migrations)
    in_order = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    executor.migrate(migrations, plan=[(graph.nodes[key], False) for key in in_order if key in outstanding])
    tables = _tables(executor.loader, migrations)
    with transaction.atomic(), connection.cursor() as cursor:
        for table in tables:
            if table._meta.label_lower in _FILLED_BY_MIGRATING:
                table._base_manager.all().delete()
        for table in tables:  # in any order: both databases check foreign keys at the commit
            _read_table(archive, table)
        rows = {table._meta.label_lower: table._base_manager.count() for table in tables}
        if rows != manifest["rows"]:
            raise ValueError("its rows are not those that its manifest lists")
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            cursor.execute(statement)
    return rows


def restore_backup(path: Path) -> dict[str, int]:
    """Fill an unused database from `path`, wholly or not at all, and return the rows of each table."""
    try:
        with ZipFile(path) as archive:
            return _restore(archive)
    except InputError:
        raise
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path} is not a Metacentre backup, or is damaged ({error}). Nothing was restored.") from None
    except DatabaseError as error:
        raise InputError(f"The database refused the backup ({error}). Nothing was restored.") from None
