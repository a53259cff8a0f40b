"""How a vessel is changed, and the record of it."""
