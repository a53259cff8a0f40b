"""A condition worked by hand from the printed tables, for the booklet."""
