"""Run one notebook and score it."""
