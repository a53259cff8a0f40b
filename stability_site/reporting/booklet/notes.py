"""Notes to the master: the standard ones for the ship's type, as the office has changed or added to them."""

import tomllib
from importlib.resources import files

from calc_engine.model import Vessel
from calc_engine.model.booklet import Note
from calc_engine.model.joins import joins, open_joins
from stability_site.reporting.blocks import Block, Heading
from stability_site.reporting.booklet.outline import CHAPTERS, chapter
from stability_site.reporting.booklet.prose import prose

_STANDARD = tomllib.loads(files(__package__).joinpath("standard_notes.toml").read_text(encoding="utf-8"))["note"]
CROSS_FLOODING = "Cross-flooding"


def _cross_flooding(vessel: Vessel) -> Note:
    pairs = sorted({tuple(sorted(join.spaces)) for join in open_joins(vessel)})
    if not pairs:
        return Note(title=CROSS_FLOODING, text="The calculations rely on no cross-flooding fitting.")
    listed = "".join(f"- {first} and {second}\n" for first, second in pairs)
    text = (
        "The damage calculations take these spaces to flood together whenever either is breached. Keep the ducts and "
        f"air pipes between them clear, and open any valve in them at once after such damage.\n\n{listed}"
    )
    return Note.model_construct(title=CROSS_FLOODING, text=text)


def _closed_at_sea(vessel: Vessel) -> list[Note]:
    closed = [join for join in joins(vessel) if join.open_at_sea is False]
    listed = "".join(f"- {join.name}, between {join.spaces[0]} and {join.spaces[1]}\n" for join in closed)
    text = f"The calculations take these connections as closed. Keep them closed at sea.\n\n{listed}"
    return [Note.model_construct(title="Connections closed at sea", text=text)] if closed else []


def standard_notes(vessel: Vessel) -> list[Note]:
    references = {key: chapter(key) for key in CHAPTERS}
    notes = [note for note in _STANDARD if vessel.type in note.get("types", [vessel.type])]
    written = [Note(title=note["title"], text=note["text"].format_map(references)) for note in notes]
    return [*written, _cross_flooding(vessel), *_closed_at_sea(vessel)]


def master_notes(vessel: Vessel) -> list[Note]:
    standard = standard_notes(vessel) if vessel.booklet.standard_notes else []
    notes = {note.title.casefold(): note for note in standard}
    added = []
    for note in vessel.booklet.notes:
        if note.title.casefold() in notes:
            notes[note.title.casefold()] = note
        else:
            added.append(note)
    return [note for note in (*notes.values(), *added) if note.text]


def notes_blocks(vessel: Vessel) -> list[Block]:
    terms = {note["title"]: note["index"] for note in _STANDARD}
    blocks: list[Block] = []
    for note in master_notes(vessel):
        blocks += [Heading(note.title, index=terms.get(note.title, [note.title])), *prose(note.text)]
    return blocks or prose("The design office has given no notes.")
