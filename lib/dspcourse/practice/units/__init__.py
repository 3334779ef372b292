"""The kinds of problem, a module for each unit. Each also holds its unit's ``FORMULAS``."""
