"""Store the mystery signals that a unit's answers describe: python -m tools.mysteries UNIT"""

import sys

from dspcourse.checks.mysteries import DATA, as_file
from tests.assignments.marking import answers

if __name__ == "__main__":
    for name, recipe in answers(sys.argv[1]).MYSTERIES.items():
        (DATA / f"{name}.npz").write_bytes(as_file(recipe()))
