"""The outline of the course, and the navigation that is written from it."""
