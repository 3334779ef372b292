"""The parts of a lesson that come from the outline: its title, its links, and lesson 00's map."""

import re
from collections.abc import Iterable
from itertools import takewhile
from urllib.parse import quote

from dspcourse.syllabus.outline import Lesson, Outline, Unit


def with_navigation(texts: list[str], lesson: Lesson, outline: Outline) -> list[str]:
    """Return a lesson's Markdown cells with the generated parts written, or written again."""
    texts = [replace_block(text, "map", course_map(outline)) for text in texts]
    body = re.sub(r"\A(# .*\n*)?(\*About .*\n*)?", "", texts[0])
    texts[0] = f"# {lesson.number} · {lesson.title}\n\n{_about(lesson, outline)}\n\n{body}"
    body = texts[-1].partition("**Next:**")[0].rstrip()
    texts[-1] = f"{body}\n\n**Next:** {_next(lesson, outline)}".lstrip()
    return texts


def replace_block(text: str, name: str, content: str) -> str:
    """Put `content` between the comments ``<!-- generated: NAME -->`` and ``<!-- end -->``."""
    pattern = rf"(?s)(<!-- generated: {name} -->).*?(<!-- end -->)"
    return re.sub(pattern, lambda match: f"{match[1]}\n\n{content}\n\n{match[2]}", text)


def table(headings: list[str], rows: Iterable[list[str]]) -> str:
    head, *body = ["| " + " | ".join(row) + " |" for row in [headings, *rows]]
    return "\n".join([head, "|---" * len(headings) + "|", *body])


def lesson_link(lesson: Lesson, folder: str = "") -> str:
    return f"[{lesson.number} {lesson.title}]({folder}{lesson.file})"


def unit_link(unit: Unit, text: str = "", root: str = "../") -> str:
    return f"[{text or unit.name}]({root}{quote(f'assignments/{unit.name}/{unit.name}')}.ipynb)"


def course_map(outline: Outline) -> str:
    rows = []
    for unit in outline.units:
        halves = round(sum(lesson.minutes for lesson in unit.lessons) / 30)
        hours = f"{halves // 2}{'½' * (halves % 2)} + {unit.hours:g}"
        lessons = "<br>".join(map(lesson_link, unit.lessons))
        needs = ", ".join(_needs(unit, outline)) if unit.lessons else "–"
        rows.append([unit_link(unit), lessons or "–", needs, hours if unit.hours else "–"])
    total = sum(l.minutes for l in outline.lessons.values()) / 60
    total += sum(unit.hours for unit in outline.units)
    headings = ["Unit", "Lessons", "Needs", "Hours: lessons + assignment"]
    subject = "The course so far" if outline.to_come else "The whole course"
    parts = [f"{subject} takes about {5 * round(total / 5)} hours."] if total > 2.5 else []
    parts.append(table(headings, rows))
    if outline.to_come:
        parts.append(f"Still to come: {' · '.join(outline.to_come)}.")
    return "\n\n".join(parts)


def _needs(unit: Unit, outline: Outline) -> list[str]:
    """The units that this one builds on, leaving out those that another of them builds on."""

    def before(unit: Unit) -> set[str]:
        own = {lesson.number for lesson in unit.lessons}
        return {number for lesson in unit.lessons for number in lesson.builds_on} - own

    needed, implied, names = before(unit), set[str](), []
    for other in reversed(outline.units):
        numbers = [lesson.number for lesson in other.lessons]
        if needed.intersection(numbers) and implied.isdisjoint(numbers):
            only_first = needed.isdisjoint(numbers[1:])
            names.append(f"lesson {numbers[0]}" if only_first else other.name)
        if (needed | implied).intersection(numbers):
            implied |= before(other)
    return names[::-1] or ["this lesson"]


def _about(lesson: Lesson, outline: Outline) -> str:
    files = {number: other.file for number, other in outline.lessons.items()}
    topics = [
        f"{topic} ([lesson {n}]({files[n]}))" if n in files else topic
        for n, topic in lesson.builds_on.items()
    ]
    builds_on = f" Builds on {listed(topics)}." if topics else ""
    return f"*About {lesson.minutes} minutes.{builds_on} {lesson.note}".rstrip() + "*"


def _next(lesson: Lesson, outline: Outline) -> str:
    order = list(outline.lessons.values())
    following = next(iter(order[order.index(lesson) + 1 :]), None)
    unit = outline.unit_of(lesson.number) or outline.units[0]
    task = _task(unit)
    later = outline.units[outline.units.index(unit) + bool(unit.lessons) :]
    # Units that have only an assignment come between the same two lessons.
    due = [unit] if lesson in unit.lessons[-1:] else []
    due += takewhile(lambda u: not u.lessons, later) if due or not unit.lessons else []
    tasks = listed(map(_task, due)) if due else ""
    if following is None and outline.to_come:
        return f"{tasks}. That is all so far; `dspcourse update` brings each new unit."
    if following is None:
        start = f"[lesson {order[0].number}]({order[0].file})"
        return f"{tasks}. That is the end of the course; {start} has the map."
    onward = f"[lesson {following.number}]({following.file}) {following.preview}"
    if tasks:
        return f"{tasks}. Then {onward}."
    if lesson.exercises:
        word = "exercises" if len(lesson.exercises) > 1 else "exercise"
        return f"{onward}. You can now do {word} {listed(map(str, lesson.exercises))} of {task}."
    return f"{onward}. After lesson {unit.lessons[-1].number} comes {task}."


def _task(unit: Unit) -> str:
    return f"the {unit_link(unit, f'{unit.label} assignment')}"


def listed(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last
