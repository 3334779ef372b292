"""Analog filters built from resistors, capacitors and ideal operational amplifiers."""

from __future__ import annotations

import math

import numpy as np

from dspcourse._arguments import number, option, positive
from dspcourse.design.standard_values import standard_parts
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.laplace import as_analog
from dspcourse.systems.stability import is_stable

__all__ = ["CircuitStage", "active_circuit"]

RESISTOR_RANGE = (1.0, 22e6)  # ohms: the values that are sold
SANE = (1e-60, 1e60)  # any part: beyond this, a product of four would overflow
REFERENCE = 10e3  # ohms: the fixed resistor of each gain-setting pair

# For each kind: the parts that it needs, and the group that it may have as well.
PARTS = {
    "rc_lowpass": (("R", "C"), ("Rf", "Rg")),
    "rc_highpass": (("R", "C"), ("Rf", "Rg")),
    "sallen_key_lowpass": (("R1", "R2", "C1", "C2"), ("Rf", "Rg")),
    "sallen_key_highpass": (("R1", "R2", "C1", "C2"), ("Rf", "Rg")),
    "two_integrator_lowpass": (("R1", "R2", "C1", "C2"), ("R3",)),
    "divider": (("Rtop", "Rbottom"), ()),
    "amplifier": (("Rf", "Rg"), ()),
}


class CircuitStage:
    r"""One buffered stage of an active filter, with its parts in ohms and farads.

    With τ1 = R1 C1, τ2 = R2 C2, and K = 1 + Rf/Rg (or 1 without those two), the Sallen-Key
    lowpass is

    .. math:: H(s) = \frac{K / \tau_1 \tau_2}{s^2 + \left( \frac{1}{\tau_1} + \frac{1}{R_2 C_1}
        + \frac{1 - K}{\tau_2} \right) s + \frac{1}{\tau_1 \tau_2}}

    ===========================================  ================  ===========
    kind                                         parts             optional
    ===========================================  ================  ===========
    "rc_lowpass", "rc_highpass"                  R, C              Rf and Rg
    "sallen_key_lowpass", "sallen_key_highpass"  R1, R2, C1, C2    Rf and Rg
    "two_integrator_lowpass"                     R1, R2, C1, C2    R3
    "divider"                                    Rtop, Rbottom
    "amplifier"                                  Rf, Rg
    ===========================================  ================  ===========

    `dsp.plot.schematic` shows where each part goes.

    Examples
    --------
    >>> stage = CircuitStage("rc_lowpass", R=15_915, C=10e-9)
    >>> stage.rounded("E24")
    <rc_lowpass: R 16 kΩ, C 10 nF>
    >>> stage.rounded("E24").transfer_function().a.round(6)
    array([1.00e+00, 6.25e+03])
    """

    def __init__(self, kind: str, **parts: float) -> None:
        self.kind = option(kind, "kind", PARTS)
        needed, optional = PARTS[kind]
        if set(parts) not in (set(needed), {*needed, *optional}):
            extra = f", with or without {' and '.join(optional)}" if optional else ""
            raise ValueError(
                f"a {kind} stage takes the parts {', '.join(needed)}{extra}; "
                f"got {', '.join(parts) or 'none'}"
            )
        names = [name for name in (*needed, *optional) if name in parts]
        self.parts = {name: number(positive(parts[name], name), name, *SANE) for name in names}

    def transfer_function(self) -> AnalogFilter:
        """Return the H(s) that these parts really give."""
        part = self.parts
        K = 1 + part.get("Rf", 0) / part.get("Rg", 1)
        if self.kind == "amplifier":
            return AnalogFilter([K], [1])
        if self.kind == "divider":
            return AnalogFilter([part["Rbottom"]], [part["Rtop"] + part["Rbottom"]])
        if self.kind in ("rc_lowpass", "rc_highpass"):
            corner = 1 / (part["R"] * part["C"])
            return AnalogFilter([K * corner] if self.kind == "rc_lowpass" else [K, 0], [1, corner])
        tau1, tau2 = part["R1"] * part["C1"], part["R2"] * part["C2"]
        square, cross = 1 / (tau1 * tau2), 1 / (part["R2"] * part["C1"])
        if self.kind == "sallen_key_lowpass":
            return AnalogFilter([K * square], [1, 1 / tau1 + cross + (1 - K) / tau2, square])
        if self.kind == "sallen_key_highpass":
            return AnalogFilter([K, 0, 0], [1, 1 / tau2 + cross + (1 - K) / tau1, square])
        leak = part["R1"] / part.get("R3", math.inf)
        return AnalogFilter([square], [1, 1 / tau2, (1 + leak) * square])

    def rounded(self, series: str = "E24", count: int = 1) -> CircuitStage:
        """Return the stage with each resistor made of at most `count` `standard_parts`."""
        parts = {
            name: sum(standard_parts(value, series, count)) if name[0] == "R" else value
            for name, value in self.parts.items()
        }
        return CircuitStage(self.kind, **parts)

    def label(self, name: str) -> str:
        """Return one part's value as it is written on a schematic, such as "4.7 kΩ"."""
        value = float(f"{self.parts[name]:.4g}")
        step = min(max(math.floor(math.log10(value) / 3 + 1e-9), -4), 2)
        prefix = ("p", "n", "µ", "m", "", "k", "M")[step + 4]
        return f"{value / 1000.0**step:.4g} {prefix}{'Ω' if name[0] == 'R' else 'F'}"

    def __repr__(self) -> str:
        return f"<{self.kind}: {', '.join(f'{name} {self.label(name)}' for name in self.parts)}>"


def active_circuit(
    Ha: AnalogFilter, capacitor: float = 10e-9, topology: str = "sallen_key"
) -> list[CircuitStage]:
    r"""Return a chain of stages that realises `Ha`, with every capacitor of the given farads.

    A real pole becomes an RC stage. A pair of poles, s² + a1 s + a0, becomes a Sallen-Key stage
    with equal resistors:

    .. math:: R = \frac{1}{C \sqrt{a_0}}, \qquad
        K = 1 + \frac{R_f}{R_g} = 3 - \frac{a_1}{\sqrt{a_0}}

    The stages come in order of rising Q. Since K is spent on the damping, a last divider or
    amplifier sets the overall gain. The resistors are exact: see `CircuitStage.rounded`.

    `Ha` must be stable, with no zeros but at s = 0; those make the lowest stages highpass.
    `topology`, "sallen_key" or "two_integrator", is the circuit for a lowpass pair of poles.

    Examples
    --------
    >>> for stage in active_circuit(AnalogFilter([1e8], [1, 1e4, 1e8])):
    ...     print(stage)
    <sallen_key_lowpass: R1 10 kΩ, R2 10 kΩ, C1 10 nF, C2 10 nF, Rf 10 kΩ, Rg 10 kΩ>
    <divider: Rtop 10 kΩ, Rbottom 10 kΩ>
    """
    C = positive(capacitor, "capacitor")
    option(topology, "topology", ["sallen_key", "two_integrator"])
    sections = sorted(_sections(as_analog(Ha)), key=lambda s: s[0].imag / abs(s[0]))
    stages = [_stage(pole, highpass, C, topology) for pole, highpass in sections]
    gain = Ha.gain / math.prod(stage.transfer_function().gain for stage in stages)
    _make_up_gain(stages, gain)
    for stage in stages:
        _check_resistors(stage, C)
    return stages


def _sections(Ha: AnalogFilter) -> list[tuple[complex, bool]]:
    """Return one pole for each stage, and whether that stage takes zeros at s = 0."""
    if not Ha.is_real or Ha.gain <= 0:
        raise ValueError("Ha must have real coefficients and a positive gain: no stage inverts")
    if np.any(Ha.zeros):
        raise ValueError(
            "Ha has zeros away from s = 0, and these stages cannot make a notch; "
            "use a butterworth, chebyshev1 or bessel lowpass, highpass or bandpass"
        )
    if len(Ha.zeros) > len(Ha.poles) or not is_stable(Ha):
        raise ValueError("Ha is not stable; a circuit needs all its poles in the left half-plane")
    poles = [complex(p.real) if abs(p.imag) < 1e-4 * abs(p) else complex(p) for p in Ha.poles]
    singles, pairs = sum(p.imag == 0 for p in poles), sum(p.imag > 0 for p in poles)
    unplaced, sections = len(Ha.zeros), []
    for pole in sorted((p for p in poles if p.imag >= 0), key=abs):
        size = 2 if pole.imag else 1
        singles, pairs = singles - (size == 1), pairs - (size == 2)
        rest = unplaced - size
        highpass = 0 <= rest <= singles + 2 * pairs and (rest % 2 == 0 or singles > 0)
        unplaced -= size * highpass
        sections.append((pole, highpass))
    if unplaced:
        raise ValueError(
            f"Ha has {len(Ha.zeros)} zeros at s = 0 and no real pole, but a second-order stage "
            "takes two zeros or none; make the bandpass from a prototype of even order"
        )
    return sections


def _stage(pole: complex, highpass: bool, C: float, topology: str) -> CircuitStage:
    band, R = "highpass" if highpass else "lowpass", 1 / (abs(pole) * C)
    if pole.imag == 0:
        return CircuitStage(f"rc_{band}", R=R, C=C)
    damping = -2 * pole.real / abs(pole)  # 1/Q
    if topology == "two_integrator" and not highpass:
        return CircuitStage("two_integrator_lowpass", R1=R * damping, R2=R / damping, C1=C, C2=C)
    Rf = REFERENCE * (2 - damping)
    gain = {"Rf": Rf, "Rg": REFERENCE} if Rf >= RESISTOR_RANGE[0] else {}
    return CircuitStage(f"sallen_key_{band}", R1=R, R2=R, C1=C, C2=C, **gain)


def _make_up_gain(stages: list[CircuitStage], gain: float) -> None:
    """Change the last stage, or add one, so that the chain's gain is multiplied by `gain`."""
    if gain < 1 - 1e-4 and stages and stages[-1].kind == "two_integrator_lowpass":
        part = stages[-1].parts  # R3 makes a divider of R1, so this stage can lose gain itself
        stages[-1] = CircuitStage(
            stages[-1].kind, **part | {"R1": part["R1"] / gain, "R3": part["R1"] / (1 - gain)}
        )
    elif gain < 1 - 1e-4:  # nearer to 1, no real resistor could do better than none
        stages.append(CircuitStage("divider", Rtop=REFERENCE * (1 / gain - 1), Rbottom=REFERENCE))
    elif gain > 1 + 1e-4:
        stages.append(CircuitStage("amplifier", Rf=REFERENCE * (gain - 1), Rg=REFERENCE))


def _check_resistors(stage: CircuitStage, C: float) -> None:
    low, high = RESISTOR_RANGE
    for name, value in stage.parts.items():
        if name[0] != "R" or low <= round(value, 2) <= high:
            continue
        if stage.kind in ("divider", "amplifier"):
            fix = "the last stage cannot make up that much gain: scale Ha, or widen its band"
        else:
            fix = f"try capacitor={standard_parts(C * value / REFERENCE, 'E12')[0]:g}, in farads"
        raise ValueError(
            f"with capacitor={C:g}, {name} would be {value:.3g} Ω, and resistors are made from "
            f"1 Ω to 22 MΩ; {fix}"
        )
