"""Every limit that grading sets. docs/sandbox.md states them, and a test keeps it in step."""

MB = 2**20

CELL_SECONDS = 30.0  # the default of --timeout
CELL_LIMITS_PER_SUBMISSION = 20  # a whole notebook may take this many times as long as one cell
RESTARTS = 60
MEMORY = 2048 * MB
PROCESSES = 64  # threads count too
OPEN_FILES = 256
DISK = 128 * MB  # for each of the home folder, /tmp and /dev/shm
CELL_TEXT = 20_000  # characters of output kept
CELL_PICTURES = 1 * MB
NOTEBOOK_OUTPUT = 8 * MB
CELLS = 1000
SOURCE = 2 * MB  # the text of a notebook's cells, without their outputs

GRADESCOPE_MINUTES = 10  # Gradescope's own defaults, which the autograder stays below
GRADESCOPE_MEMORY = 768 * MB

FILE = 200 * MB
ARCHIVE = 4096 * MB  # unpacked
ARCHIVE_MEMBERS = 20_000
