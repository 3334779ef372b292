// The look of a paper and its key. printing.py supplies the problems as data.

#let rule = 0.5pt + luma(40%)
#let shade = luma(94%)
#let counted(n, noun) = [#n #noun#if n != 1 [s]]

// A formula or a table that is wider than the line is made smaller.
#let fitted(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { return body }
  scale(room.width / width * 100%, reflow: true, box(width: width, body))
})
#let displayed(body) = block(width: 100%, spacing: 1em, align(center, fitted(body)))
#let values(columns, cells) = displayed(
  table(columns: columns, align: center + horizon, inset: (x: 7pt, y: 6pt), ..cells),
)
#let picture(figure, size) = if figure != none {
  let drawn = image(bytes(figure.svg), format: "svg", alt: figure.description)
  displayed(scale(size, reflow: true, box(width: figure.width, drawn)))
}

#let pages(exam, name, body) = {
  set document(title: exam.title + ", " + name)
  set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 11pt, lang: "en")
  set par(leading: 0.75em, spacing: 1em)
  set table(stroke: rule)
  set page(paper: exam.paper, margin: (x: 2cm, top: 1.8cm, bottom: 2.2cm), footer: context {
    set text(9pt)
    let number = [Page #counter(page).display() of #counter(page).final().first()]
    grid(columns: (1fr, auto), gutter: 2em, [#exam.title, #name], number)
  })
  show heading: set text(12pt)
  // A tall formula moves the lines apart, and a short one is not broken across them.
  show math.equation.where(block: false): it => context {
    let whole = text(top-edge: "bounds", bottom-edge: "bounds", it)
    let size = measure(whole)
    let body = if size.height > 1.35 * text.size { whole } else { it }
    if size.width < 6cm { box(body) } else { body }
  }
  align(center, {
    block(text(18pt, strong(exam.title)))
    block(exam.units.join([ · ]))
    let facts = (counted(exam.minutes, "minute"), counted(exam.points, "point"))
    block(text(12pt, (strong(upper(name.first()) + name.slice(1)), ..facts).join(h(2em))))
  })
  body
}

#let titled(title, aside) = block(
  width: 100%, sticky: true, stroke: (top: 0.8pt), inset: (top: 7pt), above: 1.5em, below: 0.9em,
  grid(columns: (1fr, auto), gutter: 1em, align: bottom, heading(title), aside),
)
#let opening(number, problem) = titled(
  [Problem #number.#h(0.6em)#problem.title], counted(problem.points, "point"),
)

#let labelled(part, body) = if part.label == "" { body } else {
  grid(columns: (0.7cm, 1fr), part.label, body)
}

#let answer-line(part) = if part.size == "long" {
  block(above: 1.1em, below: 0.8em, labelled(part, part.prompt))
  rect(width: 100%, height: 1.4cm, stroke: 0.7pt)
} else if part.options == none {
  let (width, height) = if part.size == "small" { (4.5cm, 1.15cm) } else { (7.5cm, 1.4cm) }
  let space = rect(width: width, height: height, stroke: 0.7pt)
  grid(columns: (1fr, auto), gutter: 1em, align: horizon, labelled(part, part.prompt), space)
} else {
  let tick = box(baseline: 0.15em, square(size: 0.95em, stroke: 0.7pt))
  let options = part.options.map(option => box[#tick#h(0.4em)#option]).join(h(1.5em) + " ")
  let advice = if part.several [(Tick all that apply.)] else [(Tick one.)]
  pad(y: 0.4em, labelled(part, [#part.prompt#h(0.6em) #box(emph(advice)) #parbreak() #options]))
}

#let statement(number, problem) = {
  opening(number, problem)
  block(below: 1.2em, problem.question)
  picture(problem.figure, 90%)
  for part in problem.parts { block(spacing: 0.7em, answer-line(part)) }
}

// A problem stays on one page with its room to work, and shares what the page has left.
#let task(number, problem) = context {
  let (width, height) = (page.width - 4cm, page.height - 4.1cm)
  let body = block(width: width, statement(number, problem))
  let used = measure(body).height
  if used > height { body = scale(height / used * 100%, reflow: true, body) }
  let room = calc.min(1cm + problem.minutes * 1cm, calc.max(height - used, 0cm))
  block(breakable: false, above: 1.5em, stack(body, v(room)))
  v(problem.minutes * 1fr)
}

#let scores(problems) = {
  let columns = problems.enumerate(start: 1).map(((i, problem)) => ([#i], [#problem.points]))
  columns.push(([Total], [#problems.map(problem => problem.points).sum()]))
  let size = calc.ceil(columns.len() / calc.ceil(columns.len() / 18))
  set text(9pt)
  for row in columns.chunks(size) {
    block(spacing: 0.6em, breakable: false, table(
      columns: (auto, ..row.map(_ => 0.86cm)), align: center + horizon,
      rows: (auto, auto, 0.75cm), inset: (x: 2pt, y: 4pt),
      [Problem], ..row.map(array.first), [Points], ..row.map(array.last), [Score],
    ))
  }
}

#let formula-sheet(sheets) = for (unit, formulas) in sheets {
  block(breakable: false, above: 1.8em, {
    show math.equation: set align(left)
    titled(unit, none)
    let cells = formulas.map(((name, formula)) => (name, fitted(formula)))
    grid(columns: (5cm, 1fr), column-gutter: 1em, row-gutter: 0.9em, align: horizon, ..cells.flatten())
  })
}

#let paper(exam, problems, sheets) = pages(exam, "version " + exam.version, {
  let blank = box(width: 1fr, stroke: (bottom: rule))
  block(above: 2.6em, below: 1.4em, grid(
    columns: (3fr, 2fr), gutter: 1.5em, [Name #blank], [Student number #blank],
  ))
  block(width: 100%, fill: shade, inset: 9pt, text(10pt)[
    Answer every problem. Show your working in the space below it, because each step earns points,
    and write each answer in its box. Give exact values, such as $2 slash 3$ or $pi slash 4$, or
    three significant digits. You may use a calculator.
    #if sheets.len() > 0 [The formula sheet is at the end.]
  ])
  align(center, block(align(left, scores(problems))))
  for (i, problem) in problems.enumerate(start: 1) { task(i, problem) }
  if sheets.len() > 0 {
    pagebreak(weak: true)
    align(center, text(15pt, strong[Formula sheet]))
    formula-sheet(sheets)
  }
})

#let solution(number, problem) = {
  block(breakable: false, above: 1.8em, {
    opening(number, problem)
    problem.question
    picture(problem.figure, 70%)
    let rows = problem.parts.map(part => (labelled(part, part.prompt), part.answer))
    block(fill: shade, inset: (x: 3pt, y: 2pt), grid(
      columns: (1fr, 1fr), inset: 6pt, align: horizon, ..rows.flatten(),
    ))
  })
  block(sticky: true)[*Method.* #problem.method #emph[See #problem.lesson.]]
  for (i, (step, points)) in problem.steps.enumerate(start: 1) {
    block(breakable: false, grid(
      columns: (1.4cm, 1fr, 1.8cm), [*Step #i.*], step, align(right, counted(points, "point")),
    ))
  }
  block(breakable: false)[*Check.* #problem.check]
  let slips = problem.parts.map(part => part.slips.map(((value, why)) => {
    [#part.label #value:#h(0.5em)#why]
  }))
  set text(10pt)
  if slips.flatten().len() > 0 {
    block(breakable: false)[*Typical slips* #list(spacing: 0.9em, ..slips.flatten())]
  }
}

#let key(exam, problems, seed) = pages(exam, "key to version " + exam.version, {
  block(width: 100%, fill: shade, inset: 9pt, text(10pt)[
    *Keep this key from students.* The seed is #raw(seed): with the same units, minutes and number
    of versions, it makes these papers again. Give full points for another sound method, and take
    points off for a slip only in the step where it is made.
  ])
  let rows = problems.enumerate(start: 1).map(((i, problem)) => {
    let answers = problem.parts.map(part => [#if part.label != "" [#part.label~]#part.answer])
    ([#i], answers.join(h(1.5em, weak: true) + " "), [#problem.points])
  })
  table(
    columns: (auto, 1fr, auto), align: (center + horizon, horizon, center + horizon), inset: 7pt,
    table.header[*Problem*][*Answers*][*Points*], ..rows.flatten(),
  )
  for (i, problem) in problems.enumerate(start: 1) { solution(i, problem) }
})
