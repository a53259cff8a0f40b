"""What pages and downloads show of a model."""
