"""Read a download from an LMS."""
