"""The parts of a problem: each asks for one answer, and judges what a student types."""
