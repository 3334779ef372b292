"""What an instructor hands out, made from the course's own material."""
