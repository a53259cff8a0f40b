"""Intact criteria: one module an instrument. `assessment` is the way in."""
