"""Rewrite all that comes from course/outline.toml or from the library's lists of names.

python -m tools.outline
"""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import v4

import dspcourse as dsp
from dspcourse.practice import catalogue
from dspcourse.practice.widget import still
from dspcourse.syllabus import navigation
from dspcourse.syllabus.outline import Outline, Plan, read_outline
from tools.notebook import ROOT, name_cells

PRACTICE = "## Practice\n\nWork on paper, then type your answer. Every problem has new numbers."


def generate(root: Path) -> Iterator[tuple[Path, str]]:
    """Yield each file that has generated parts, with the text that it should have."""
    outline, code = read_outline(root), {}
    for lesson in outline.lessons.values():
        notebook = nbformat.read(path := root / "course" / lesson.file, as_version=4)
        add_drill(notebook, lesson.number)
        cells = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
        texts = navigation.with_navigation([cell.source for cell in cells], lesson, outline)
        for cell, text in zip(cells, texts, strict=True):
            cell.source = text
        name_cells(notebook)
        link = f"[{lesson.number}](../course/{lesson.file})"
        code[link] = "\n".join(c.source for c in notebook.cells if c.cell_type == "code")
        yield path, nbformat.writes(notebook) + "\n"

    readme, instructors, index = (
        root / name for name in ("README.md", "docs/instructors.md", "docs/index.md")
    )
    text = navigation.replace_block(_read(readme), "lessons", lesson_table(outline))
    for word, count in counts(root, outline).items():
        text = re.sub(rf"\d+ {word}", f"{count} {word}", text, count=1)
    yield readme, text
    plans = "\n\n".join(plan_section(plan, outline) for plan in outline.plans)
    yield instructors, navigation.replace_block(_read(instructors), "plans", plans)
    yield index, navigation.replace_block(_read(index), "others", others(_read(index), code))


def add_drill(notebook: nbformat.NotebookNode, number: str) -> None:
    """End a lesson with its drill, stored as running it would, and then the cell of links."""
    if not (kinds := catalogue.of_lesson(number)):
        return
    cells = [c for c in notebook.cells if not c.source.startswith(("## Practice", "dsp.practice."))]
    if cells[-1].cell_type == "markdown":
        cells[-1].source = cells[-1].source.partition("**Next:**")[0].rstrip()
    count = 1 + sum(cell.cell_type == "code" for cell in cells)
    shown = v4.new_output("execute_result", still(kinds), execution_count=count)
    notebook.cells = [
        *(cell for cell in cells if cell.source),
        v4.new_markdown_cell(PRACTICE),
        v4.new_code_cell(f'dsp.practice.drill("{number}")', execution_count=count, outputs=[shown]),
        v4.new_markdown_cell("**Next:**"),
    ]


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def counts(root: Path, outline: Outline) -> dict[str, int]:
    sources = [root / "solutions" / unit.name / f"{unit.name}.ipynb" for unit in outline.units]
    cells = [cell for path in sources for cell in nbformat.read(path, as_version=4).cells]
    answers = [c for c in cells if c.cell_type == "code" and c.metadata.nbgrader.solution]
    return {
        "lessons": len(outline.lessons),
        "explorers": len(dsp.explore.__all__),
        "exercises": len(answers),
        "kinds of": len(dsp.practice.kinds()),
    }


def lesson_table(outline: Outline) -> str:
    rows = [["", navigation.lesson_link(outline.introduction, "course/")]]
    for unit in outline.units:
        links = [navigation.lesson_link(lesson, "course/") for lesson in unit.lessons]
        rows.append([navigation.unit_link(unit, root=""), " · ".join(links)])
    return navigation.table(["Unit", "Lessons"], rows)


def plan_section(plan: Plan, outline: Outline) -> str:
    """A unit's assignment is set in the week of its last lesson."""
    rows = []
    for week, numbers in enumerate(plan.weeks, 1):
        due = [f"`{unit.name}`" for unit in outline.units if unit.lessons[-1].number in numbers]
        rows.append([str(week), ", ".join(numbers), ", ".join(due)])
    table = navigation.table(["Week", "Lessons", "Assignment"], rows)
    return "\n\n".join(filter(None, [f"## {plan.title}", plan.note, table]))


def others(index: str, code: dict[str, str]) -> str:
    """A table of the public names that no topic in the index lists."""
    topics, rows = index.partition("<!-- generated: others -->")[0], []
    for prefix, module in (("dsp", dsp), ("dsp.plot", dsp.plot)):
        for name in module.__all__:
            mention = re.compile(rf"\b{prefix}\.{name}\b")
            if not mention.search(topics):
                summary = (inspect.getdoc(getattr(module, name)) or "").partition("\n")[0]
                lesson = next((link for link in code if mention.search(code[link])), "–")
                rows.append([summary.replace("|", r"\|"), lesson, f"`{prefix}.{name}`"])
    table = navigation.table(["Does", "Lesson", "Here"], rows)
    return f"## Other functions\n\n{table}" if rows else ""


def main() -> None:
    for path, text in generate(ROOT):
        if text != _read(path):
            path.write_text(text, encoding="utf-8")
            print("updated", path.relative_to(ROOT))


if __name__ == "__main__":
    main()
