"""The second generation intact stability criteria, which stay apart from the mandatory verdict."""
