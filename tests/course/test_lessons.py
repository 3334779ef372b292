"""What can be proved of a lesson as it is stored. nbval proves that its outputs are fresh."""

import re

import pytest

from tests.course.reading import LESSONS, cells, printed, source, words

every_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


@every_lesson
def test_is_stored_run_from_top_to_bottom_with_pictures_and_no_warning(path):
    code = cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert path.stat().st_size < 1.5e6
    assert "jupyter.widget" not in path.read_text(encoding="utf-8")
    for cell in code:
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr", output
        if "dsp.explore." in cell.source:
            assert any("image/png" in output.get("data", {}) for output in cell.outputs)


@every_lesson
def test_has_the_parts_of_a_lesson(path):
    text, everything = source(path, "markdown"), cells(path)
    assert "?" in everything[0].source, "open with a question"
    for part in ("you will be able to", "## Summary", "## At work", "## Practice", "**Next:**"):
        assert part in text
    assert 1100 <= words(path) <= 2300
    explorers = [i for i, cell in enumerate(everything) if "dsp.explore." in cell.source]
    assert len(explorers) >= 2
    for i in explorers:
        assert "**Predict.**" in everything[i - 1].source
        assert everything[i + 1].source.startswith("<details><summary>Answer</summary>\n\n")


@every_lesson
def test_decimals_in_the_prose_come_from_a_cell_above(path):
    """Formulas are exempt, and so are folded answers, which printing would give away."""
    known, unfounded = [], []
    for cell in cells(path):
        if cell.cell_type == "code":
            text = cell.source + "\n" + printed(cell)
            known += [float(n) for n in re.findall(r"\d+\.?\d*(?:e[-+]?\d+)?", text)]
        elif known:
            prose = re.sub(r"(?s)<details>.*?</details>|\$+.*?\$+|`.*?`|\]\(.*?\)", "", cell.source)
            for number, decimals in re.findall(r"(?<![\w.])(\d[\d,]*\.(\d+))", prose):
                value, half = float(number.replace(",", "")), 0.5001 * 10 ** -len(decimals)
                if not any(abs(value - k * unit) <= half for k in known for unit in (1, 1e-3)):
                    unfounded.append(number)
    assert not unfounded
