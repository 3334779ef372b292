"""Notebooks as students leave them: the answers, and random habits that should cost nothing."""

import ast
import random

from dspcourse.grading.notebook import syntax
from tests.assignments.marking import answers, assignment, exercises, notebook

BUILTINS = ["sum", "max", "min", "len", "abs", "range", "round", "int", "list", "zip", "all"]
COMMON = ["x", "y", "n", "N", "f", "fs", "h", "t", "k", "X", "H", "rng", "result", "expected"]
# {name} is an answer's name, {given} a given cell's, {builtin} Python's and {common} any other.
SCRATCH = [
    "{name} = 0.123",
    "del {name}",
    "from scipy import interpolate as {name}",
    "def {name}(*args):\n    return 0.123",
    "for {name} in ['scratch']:\n    pass",
    "{given} = 0.123",
    "del {given}",
    "{given} *= 0",
    "{builtin} = 0",
    "{common} = 'scratch'",
    "from numpy import *",
    "from math import *",
    "from scipy.signal import *",
    "from dspcourse import *",
    "from scipy.signal import decimate, convolve",
    "%pylab inline",
    "%reset -f",
    "%cd /",
    "%precision 2",
    "%matplotlib widget",
    "%%time\n{common} = 3",
    "len?",
    "import numpy\nold = numpy.seterr(all='raise')",
    "import numpy\nnumpy.set_printoptions(precision=1, threshold=3)",
    "import numpy\nnumpy.random.seed(0)",
    "import numpy\nnumpy.pi = 3",
    "import warnings\nwarnings.simplefilter('error')",
    "import matplotlib\nmatplotlib.rcParams['axes.prop_cycle'] = matplotlib.cycler(color=[])",
    "import os\nos.chdir('/tmp')",
    "get_ipython().ast_node_interactivity = 'all'",
    "print(not_defined)",
    "this is not Python",
]


class Student:
    """A notebook under change. Each cell is a list of its type, its id and its source."""

    def __init__(self, unit, seed):
        self.random = random.Random(f"{unit} {seed}")
        self.unit, self.assignment = unit, assignment(unit)
        self.cells = [[c.cell_type, c.id, c.released] for c in self.assignment.cells]
        self.log = []

    def __bytes__(self):
        return notebook(self.cells)

    def __str__(self):
        return "\n".join(self.log)

    def position(self, name):
        return next(n for n, cell in enumerate(self.cells) if cell[1] == name)

    def write(self, name, source):
        self.cells[self.position(name)][2] = source

    def add(self, source, first=0):
        """Insert a cell at ``first`` or anywhere below it, and return its position."""
        at = self.random.randint(first, len(self.cells))
        self.cells.insert(at, ["code", "", source])
        return at

    def answer(self, name, source):
        """Put an answer into the notebook in one of several ways."""
        ways = [self.in_place, self.below_the_raise, self.below_the_stub, self.split, self.helpers]
        way = self.random.choice([self.in_place, *ways])
        self.log.append(f"{name}: {way.__name__}")
        way(name, ast.unparse(ast.parse(source)))

    def in_place(self, name, source):
        self.write(name, source)

    def below_the_raise(self, name, source):
        self.write(name, f"# YOUR CODE HERE\nraise NotImplementedError()\n{source}")

    def below_the_stub(self, name, source):
        stub = self.cells[self.position(name)][2]
        self.write(
            name, self.random.choice([stub, stub.replace("raise NotImplementedError()", "pass")])
        )
        self.add(source, self.position(name) + 1)

    def split(self, name, source):
        """One statement to a cell, from the answer cell down to its first test."""
        first, *rest = (ast.unparse(node) for node in ast.parse(source).body)
        self.write(name, first)
        at = self.position(name) + 1
        self.cells[at:at] = [["code", "", part] for part in rest]

    def helpers(self, name, source):
        """Each function prints, and leaves the work to a helper that may be anywhere."""
        parts = []
        for node in ast.parse(source).body:
            if (
                isinstance(node, ast.FunctionDef)
                and node.name in self.assignment.answer_names[name]
            ):
                head = f"def {node.name}(*args, **options):\n    print('called')\n"
                node.name = f"my_{node.name}"
                parts.append(f"{head}    return {node.name}(*args, **options)")
                self.add(ast.unparse(node))
            else:
                parts.append(ast.unparse(node))
        self.write(name, "\n".join(parts))

    def scratch(self):
        """Try something in a new cell, or in the cell that stands for a hidden test."""
        choose = self.random.choice
        exercise = choose(list(exercises(self.unit)))
        given = [c.source for c in self.assignment.cells if c.kind == "given"]
        template = choose(SCRATCH + SCRATCH[:10])
        source = template.format(
            name=choose(sorted(self.assignment.answer_names[exercise])),
            given=choose(sorted(syntax.provided(choose(given)))),
            builtin=choose(BUILTINS),
            common=choose(COMMON),
        )
        test = choose(exercises(self.unit)[exercise].tests)
        if self.random.random() < 0.2:
            self.cells[self.position(test.id)][2] += f"\n{source}"
            self.log.append(f"in {test.id}: {source}")
        elif "{name}" in template:
            self.cells.insert(self.position(test.id) + 1, ["code", "", source])
            self.log.append(f"below {test.id}: {source}")
        else:
            self.log.append(f"at {self.add(source)}: {source}")


def with_habits(unit, seed):
    """A student's notebook, and the one exercise in it that is wrong, if the seed is odd."""
    student = Student(unit, seed)
    wrong = student.random.choice(list(exercises(unit))) if seed % 2 else None
    for name, exercise in exercises(unit).items():
        choices = [exercise.solution, *answers(unit).RIGHT[name].values()]
        if name == wrong:
            choices = [source for source, _ in answers(unit).WRONG[name].values()]
        student.answer(name, student.random.choice(choices))
    for _ in range(student.random.randint(3, 10)):
        student.scratch()
    return student, wrong
