"""Between the database and the frozen vessel of the engine."""
