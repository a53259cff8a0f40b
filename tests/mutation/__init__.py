"""Makes the rules wrong, one small change at a time, to see whether the tests notice."""
