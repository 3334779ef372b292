"""Printed exams and question banks, from the kinds of practice problem. Start at `make`."""
