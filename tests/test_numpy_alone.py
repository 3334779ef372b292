"""The algorithms run where NumPy is the only library, as in a browser."""

import subprocess
import sys

import pytest

BLOCK = """
import sys

class NumpyAlone:
    def find_spec(self, name, path=None, target=None):
        top = name.partition(".")[0]
        if top not in {"numpy", "dspcourse", *sys.stdlib_module_names} and top[0] != "_":
            raise ModuleNotFoundError(f"{name} is blocked", name=name)

sys.meta_path.insert(0, NumpyAlone())
import numpy as np
import dspcourse as dsp
"""

EXAMPLES = """
import doctest, importlib, pkgutil

runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
for name in "signals fourier systems structures design applications checks".split():
    package = importlib.import_module(f"dspcourse.{name}")
    for found in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        for test in doctest.DocTestFinder().find(importlib.import_module(found.name)):
            code = "".join(example.source for example in test.examples)
            if "recording(" not in code and "load_audio(" not in code:  # these read sound files
                runner.run(test)
assert runner.tries > 200 and not runner.failures, (runner.tries, runner.failures)
"""

EVERY_METHOD = """
from dspcourse.design.methods import IIR_FAMILIES
from dspcourse.design.shortest import FIR_METHODS
from dspcourse.structures.forms import FOR_ANY, FOR_REAL

spec = dsp.Spec.lowpass(1000, 2000, ripple_db=2, attenuation_db=20, fs=8000)
x = np.cos(np.arange(50_000) / 10)
for method in (*IIR_FAMILIES, *FIR_METHODS):
    H = dsp.design_filter(spec, method)
    assert spec.measure(H).met, method
    assert 0.7 < np.abs(H.filter(x)[-500:]).max() < 1.3, method
H = dsp.design_filter(spec, "elliptic")
for form in {*FOR_ANY, *FOR_REAL}:
    assert np.allclose(dsp.realize(H, form).filter(x[:99]), H.filter(x[:99])), form
for method in ("zoh", "foh", "linear", "spline", "sinc"):
    assert np.allclose(dsp.reconstruct(x[:20], [3, 4], 1, method), x[3:5]), method
Ha = dsp.analog_prototype("bessel", 5)
assert dsp.is_stable(dsp.impulse_invariance(Ha, 4)) and dsp.is_stable(dsp.step_invariance(Ha, 4))
"""


def run_alone(program):
    return subprocess.run([sys.executable, "-c", BLOCK + program], capture_output=True, text=True)


@pytest.mark.parametrize("program", [EXAMPLES, EVERY_METHOD], ids=["examples", "every method"])
def test_runs_with_every_other_library_blocked(program):
    result = run_alone(program)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_other_libraries_are_really_blocked():
    assert "scipy is blocked" in run_alone("import scipy").stderr
