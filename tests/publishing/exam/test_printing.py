"""Formulas and text reach the page as they were written."""

import re
import shutil
import subprocess

import pytest
import typst

import dspcourse as dsp
from dspcourse.grading.errors import BadCall
from dspcourse.practice import Choice, Number, Problem, catalogue
from dspcourse.publishing.exam import printing, selection
from dspcourse.publishing.exam.make import make_exam
from dspcourse.publishing.exam.typst_math import formula
from tests.practice.proof import COMMANDS

reads_pdf = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler's pdftotext")


def pages(path):
    text = subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8")
    return text.split("\f")[:-1]


def asking(question):
    texts = {"method": "", "check": "", "hints": [], "steps": ["."], "minutes": 1}
    return Problem(question=question, parts=[Number("x", 1)], kind="own/kind", **texts)


@pytest.mark.parametrize("unit", catalogue.units())
def test_every_formula_of_every_kind_typesets(unit):
    problems = [dsp.practice.problem(kind, 0) for kind in dsp.practice.kinds(unit)]
    assert printing.proof(problems, [unit]).startswith(b"%PDF")


def test_every_command_that_a_kind_may_use_typesets():
    paired = {"left", "right", "begin", "end"}
    formulas = [rf"$a \{command}{{x}}{{y}}$" for command in sorted(COMMANDS - paired)]
    assert printing.proof([asking(" ".join(formulas))]).startswith(b"%PDF")


@pytest.mark.parametrize("latex", [r"\unknown", r"x^{\nothing}", r"\left( x", "x^", r"\boxed{x}"])
def test_a_formula_that_cannot_be_set_names_its_kind(latex):
    with pytest.raises(BadCall, match=f"own/kind cannot be typeset.*{re.escape(latex)}"):
        printing.proof([asking(f"${latex}$")])


@pytest.mark.parametrize(
    ("latex", "by_hand"),
    [
        (r"\frac{a + 1}{2\pi} - 0.25", "(a + 1)/(2 pi) - 0.25"),
        (r"x[n - 1] \cdot z^{-2} \le f_s", "x[n - 1] dot z^(-2) <= f_s"),
        (r"\sum_{k=0}^{N} \sqrt{k}", "sum_(k=0)^N sqrt(k)"),
        (r"\left(\frac{1}{2}\right)^n \cos \omega", "(1/2)^n cos omega"),
        (r"\lim_{z \to 1} \hat{x} \ast \overline{y}", "lim_(z -> 1) hat(x) * overline(y)"),
        (r"|-3| = 1,\ -2", "abs(-3) = 1,#h(0.25em)-2"),
        (r"\begin{aligned} a &= 1 \\ b + c &= -2 \end{aligned}", r"a &= 1 \ b + c &= -2"),
        (
            r"\begin{bmatrix} 1 & -2 \\ 3 & 4 \end{bmatrix}",
            'mat(delim: "[", row-gap: #0.4em, column-gap: #0.9em, 1, -2; 3, 4)',
        ),
        (
            r"\begin{cases} 1 & n > 0 \\ 0 & \text{else} \end{cases}",
            'cases(gap: #0.45em, 1 & quad n > 0, 0 & quad"else")',
        ),
    ],
)
def test_a_formula_looks_like_the_same_one_written_in_typst(latex, by_hand):
    def picture(math):
        source = f"#set page(width: auto, height: auto, margin: 5pt)\n$ {math} $"
        return typst.compile(source.encode(), format="png", ignore_system_fonts=True)

    assert picture(formula(latex)) == picture(by_hand)


@reads_pdf
def test_a_paper_has_its_parts_and_only_the_key_has_the_seed_and_solutions(tmp_path):
    title, seed = r'#panic("x") *$a$* <b> \ // @c', 918273645546
    make_exam(["sampling"], tmp_path, minutes=40, versions=1, seed=seed, title=title)
    paper, key = (pages(tmp_path / f"{name}-A.pdf") for name in ("paper", "key"))
    for words in (title, "Version A", "40 minutes", "Name", "Answer every", f"1 of {len(paper)}"):
        assert words in paper[0]
    assert "Formula sheet" in paper[-1] and "Zero-order hold" in paper[-1]
    assert all(page.lstrip().startswith("Problem ") for page in paper[1:-1])
    paper, key = "".join(paper), "".join(key)
    assert str(seed) in key and "Typical slips" in key
    assert str(seed) not in paper and "Step 1" not in paper and "slips" not in paper
    assert str(seed).encode() not in (tmp_path / "paper-A.pdf").read_bytes()

    worth = [int(n) for n in re.findall(r"Problem \d+\..* (\d+) points", paper)]
    solutions = re.split(r"Problem \d+\..*", key)[1:]
    steps = [re.findall(r"([\d.]+) points?\n", solution) for solution in solutions]
    assert [sum(map(float, each)) for each in steps] == worth
    assert f"{sum(worth)} points" in paper


@reads_pdf
def test_what_is_too_large_for_the_page_is_made_smaller(tmp_path):
    wide = " + ".join(map(str, range(100, 140)))
    problem = asking(f"$${wide}$$\n\n" + "A line.\n\n" * 80 + "The last line.")
    exam = selection.Exam("Title", ["sampling"], 2, 0, [[problem]])
    (tmp_path / "paper.pdf").write_bytes(printing.pdfs(exam, "letter")["paper-A.pdf"])
    [page] = [page for page in pages(tmp_path / "paper.pdf") if "A line" in page]
    assert all(words in page for words in ("Problem 1", "100", "139", "The last line"))


@reads_pdf
def test_an_option_that_looks_like_markdown_is_printed(tmp_path):
    problem = asking("Press one.")
    problem.parts = [Choice("The key", ["*", "#"], "#", {"Wrong column.": "*"})]
    (tmp_path / "key.pdf").write_bytes(printing.proof([problem]))
    assert re.search(r"(?s)The key +#.*\*: +Wrong column", pages(tmp_path / "key.pdf")[0])
