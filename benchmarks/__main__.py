"""Run every benchmark, or the named ones, and print Markdown: python -m benchmarks [NAME...]"""

import argparse
import importlib
import os
import pkgutil
import platform
from importlib.metadata import version
from pathlib import Path

from benchmarks.measure import Row


def amount(value: float, unit: str) -> str:
    if unit == "s" and value < 1:
        value, unit = 1000 * value, "ms"
    return f"{float(f'{value:.3g}'):g} {unit}"


def table(rows: list[Row]) -> str:
    lines = ["| What | Ours | Peer | Peer's | Ours ÷ peer's | Target |", "|---" * 6 + "|"]
    for row in rows:
        ours, theirs = amount(row.ours, row.unit), amount(row.theirs, row.unit)
        ratio = f"{float(f'{row.ours / row.theirs:.2g}'):g}"
        lines.append(f"| {row.what} | {ours} | {row.peer} | {theirs} | {ratio} | {row.target} |")
    return "\n".join(lines)


def section(name: str) -> str:
    module = importlib.import_module(f"benchmarks.{name}")
    title = name.replace("_", " ").replace("fft", "FFT").replace("fir", "FIR").replace("iir", "IIR")
    return (
        f"## {title[0].upper()}{title[1:]}\n\n{module.__doc__.strip()}\n\n{table(module.run())}\n"
    )


def heading() -> str:
    versions = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Matplotlib"))
    return (
        "# Benchmarks\n\nEach figure stands beside a peer "
        "measured in the same run, and a target bounds their ratio. The machine: "
        f"{os.cpu_count()} {platform.machine()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, {versions}.\n"
    )


def main() -> None:
    found = {module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])}
    known = sorted(found - {"__main__", "measure"})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    parser.add_argument("--write", type=Path, metavar="PAGE", help="also save them there")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(known):
        parser.error(f"no benchmark {', '.join(unknown)}; choose from {', '.join(known)}")
    page = [heading()]
    print(page[0])
    for name in arguments.names or known:
        page.append(section(name))
        print(page[-1], flush=True)
    if arguments.write:
        arguments.write.write_text("\n".join(page), encoding="utf-8")


if __name__ == "__main__":
    main()
