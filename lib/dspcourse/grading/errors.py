"""The ways in which input can be wrong."""


class BadCall(Exception):
    """The command cannot go on. The message is one line that names the cause."""


class Unreadable(Exception):
    """One file is of no use. The message completes a sentence that starts with its name."""


class OtherAssignment(Unreadable):
    """The file is a notebook, but not the assignment that is being graded."""
