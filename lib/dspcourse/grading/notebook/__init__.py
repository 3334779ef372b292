"""Read a notebook, release an assignment, and rebuild a submission around its answers."""
