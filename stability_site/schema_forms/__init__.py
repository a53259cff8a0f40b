"""Form controls derived from pydantic classes, so that a rule of validation is written once. Knows no database."""
