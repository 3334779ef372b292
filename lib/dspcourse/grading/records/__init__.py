"""The output folder: records, the gradebook, the roster and the scores."""
