"""Damage criteria: one module an instrument. `instruments` says which of the deterministic ones apply."""
