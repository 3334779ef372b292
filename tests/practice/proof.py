"""What must hold of every problem. The tests try a few seeds, and the benchmark 200.

Each module in ``oracles`` has a function for each kind, named like it with _ for -. It takes the
problem's `given` as plain Python numbers, and returns a list with the answer to each part,
computed without the practice package: a number, a list, a function of z, s or ω, a pair of
bounds, an option or a set of options, or None for "none".
"""

import importlib
import re

import numpy as np

from dspcourse.practice import NONE, Bits, Choice, Choices, Exact, Function, Phase, Samples, Set

# The commands that JupyterLab, the printed exam and the LMS banks can all show.
_COMMANDS = """
alpha beta gamma delta epsilon varepsilon zeta eta theta lambda mu nu xi pi rho sigma tau phi
varphi psi omega Gamma Delta Theta Lambda Sigma Phi Omega ell frac tfrac sqrt sum prod int left
right begin end text mathrm mathbf operatorname cdot times div pm mp ast circ circledast le ge ne
approx equiv to leftrightarrow Rightarrow uparrow downarrow infty in ldots cdots lfloor rfloor
lceil rceil lvert rvert angle cos sin tan cosh sinh arctan arccos exp ln log max min lim gcd bmod
hat tilde bar overline underline quad qquad partial
"""
COMMANDS = set(_COMMANDS.split())
UGLY = {
    "a sign after a sign": r"[-+] ?[-+](?! ?\$)|\\cdot -",
    "a factor of 1": r"(?<![\w.^_/\\])(?<!\^\{-)1 ?(?:[a-zA-Z(]|\\pi|\\omega|\\sqrt|\\cos|\\sin)",
    "a factor of 0": r"(?<![\w.^_/])0 ?(?:[a-zA-Z]|\\pi|\\omega|\\sqrt|\\cos|\\sin)",
    "a denominator of 1": r"\}\{1\}|/1(?![\d.])",
    "a shift by 0": r"\[\w ?[-+] ?0\]",
    "z to the power 0 or 1": r"[zs]\^\{(?:-?0|1)\}",
    "minus zero": r"(?<![\w)}\]] )-0(?![.\d])",
}
MATH = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)


def plain(value):
    if isinstance(value, Exact):
        return int(value) if value.is_whole else complex(value) if value.imag else float(value)
    if isinstance(value, Samples):
        return {n: plain(value[n]) for n in value.n}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def oracle_answers(problem):
    unit, name = problem.kind.replace("-", "_").split("/")
    oracle = getattr(importlib.import_module(f"tests.practice.oracles.{unit}"), name)
    return oracle(**{key: plain(value) for key, value in problem.given.items()})


def agrees(part, expected):
    def close(a, b):
        rounded = any(
            isinstance(v, float | complex) for v in np.ravel(np.array(part.value, object))
        )
        return np.shape(a) == np.shape(b) and np.allclose(a, b, 1e-4 if rounded else 1e-6, 1e-7)

    if part.value is NONE or expected is None:
        return part.value is NONE and expected is None
    if isinstance(part, Bits | Choice):
        return part.value == expected
    if isinstance(part, Choices):
        return set(part.value) == set(expected)
    if isinstance(part, Function):
        points = [0.3, 1.9] if part.variable == "omega" else [0.37 + 1.3j, -1.7 + 0.2j, 0.1 - 0.4j]
        return np.allclose([part.value(x) for x in points], [expected(x) for x in points], 1e-6)
    value = np.array(plain(list(part.value) if np.ndim(part.value) else part.value), complex)
    if isinstance(part, Phase):
        return -np.pi < value.real <= np.pi and close(np.exp(1j * value), np.exp(1j * expected))
    if isinstance(part, Set):
        return close(*(np.unique(np.round(np.array(v, complex), 7)) for v in (value, expected)))
    if trim := {"both": "fb", "end": "b"}.get(getattr(part, "trim", "")):
        value, expected = (np.trim_zeros(np.round(v, 9), trim) for v in (value, expected))
    return close(value, expected)


def texts(problem):
    """Every piece of Markdown that a student can see."""
    found = [problem.question, *problem.hints, problem.solution]
    for part in problem.parts:
        found += [part.prompt, *part.slips.values(), part.check(part.answer).message]
    return found


def formulas(text):
    return [match[1] or match[2] for match in MATH.finditer(text)]


def writing_faults(text):
    prose = MATH.sub("", text)
    if re.search(r"[$\\{}^_]|\bNone\b|Fraction|\bnan\b|<[a-zA-Z]", re.sub(r"\]\(.*?\)", "", prose)):
        yield f"LaTeX or Python outside $...$ in {text!r}"
    if re.search(r"\.\d{7,}|\de[-+]\d\d", text):
        yield f"a long decimal in {text!r}"
    if any("|" in f for row in re.findall(r"(?m)^\|.*", text) for f in formulas(row)):
        yield rf"a | in a table's formula (write \lvert and \rvert) in {text!r}"
    for formula in formulas(text):
        if unknown := set(re.findall(r"\\([a-zA-Z]+)", formula.replace(r"\\", ""))) - COMMANDS:
            yield f"the commands {unknown} in {formula!r}"
        bare = re.sub(r"\\[{}]", ".", formula)
        pairs = [("[{]", "[}]"), (r"\\left\b", r"\\right\b"), (r"\\begin", r"\\end")]
        if any(len(re.findall(a, bare)) != len(re.findall(b, bare)) for a, b in pairs):
            yield f"unbalanced brackets in {formula!r}"
        if formula != formula.strip() or re.search(r"[\x00-\x1f]|<[a-zA-Z]", formula):
            yield f"a stray space or control character, or < with no space after it, in {formula!r}"
        for what, pattern in UGLY.items():
            if re.search(pattern, re.sub(r"\\text\{.*?\}", "T", formula)):
                yield f"{what} in {formula!r}"


def faults(problem):
    """Everything that is wrong with a problem, as sentences."""
    for part, expected in zip(problem.parts, oracle_answers(problem), strict=True):
        if not agrees(part, expected):
            yield f"{part.prompt}: the answer is {part.answer}, but the oracle has {expected}"
        if not (verdict := part.check(part.answer)).right:
            yield f"{part.prompt}: its own answer {part.answer} is refused: {verdict.message}"
        for text, why in part.slips.items():
            verdict = part.check(text)
            if verdict.right or not verdict.counts or why not in verdict.message:
                yield f"{part.prompt}: the slip {text} gets {verdict}"
    for text in (problem.question, *(part.prompt for part in problem.parts)):
        if re.search(r"commas|with w for|significant digits", text):
            yield f"advice on typing, which the box or the exam's cover gives, in {text!r}"
    if not any(part.slips for part in problem.parts):
        yield "no part has a slip"
    if len(problem.hints) not in (2, 3) or len(problem.steps) < 2:
        yield "a problem has two or three hints, and two or more steps"
    if problem.figure and len(problem.figure.description) < 30:
        yield "the figure is not described"
    for text in texts(problem):
        yield from writing_faults(text)
