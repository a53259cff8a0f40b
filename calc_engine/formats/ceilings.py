"""The most that is read from a file. Each is well above what a design office brings."""

from calc_engine.errors import InputError

MEGABYTE = 1_000_000
LARGEST_FILE = 500 * MEGABYTE
LARGEST_UNPACKED = 1000 * MEGABYTE
LARGEST_VESSEL_FILE = 20 * MEGABYTE
LARGEST_TABLE = 50 * MEGABYTE
LARGEST_UNPACKED_WORKBOOK = 200 * MEGABYTE
MOST_ARCHIVE_MEMBERS = 10_000
MOST_TRIANGLES = 3_000_000
MOST_TABLE_ROWS = 1_000_000
MOST_TABLE_CELLS = 10_000_000
MOST_VALUES = 2_000_000
DEEPEST_NESTING = 40
MOST_SECTIONS = 5000
MOST_SECTION_POINTS = 2000
CAD_SECONDS = 600


def check_size(size: int, limit: int, what: str = "the file") -> None:
    if size > limit:
        raise InputError(f"{what} is larger than the limit of {limit // MEGABYTE} MB")


def check_triangles(count: int) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(f"the file has {count:,} triangles and the limit is {MOST_TRIANGLES:,}; export a coarser mesh")
