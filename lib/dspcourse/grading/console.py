"""Messages on the terminal."""

import sys

from tqdm import tqdm


def tell(message: str) -> None:
    """Say something to the instructor, above the progress bar."""
    tqdm.write(message, file=sys.stderr)
