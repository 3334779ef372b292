"""A student's folder: starting it, bringing in corrections, and checking the work in it."""
