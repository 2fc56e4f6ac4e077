#let data = json(bytes(sys.inputs.data))
#let muted = rgb("#5a6575")
#let rule = 0.4pt + rgb("#c5cbd3")
#let shade = rgb("#eef1f5")
#let margin = 15mm
#let paper-width = if data.landscape { 297mm } else { 210mm }
#let padding = 3pt
#let alignments = (left: left, center: center, right: right)

#set document(title: data.title)
#set text(font: "DejaVu Sans", size: 9pt)
#set page(
  paper: "a4",
  flipped: data.landscape,
  margin: (x: margin, top: 16mm, bottom: 18mm),
  footer: context {
    set text(size: 7.5pt, fill: muted)
    let label = data.page_label.replace("{page}", str(here().page()))
    grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      [#data.title · #data.printed], label.replace("{pages}", str(counter(page).final().first())),
    )
  },
)
#show heading: set text(size: 11pt)

// A code with no spaces would run into the next column. It breaks at its own joints if it can, else anywhere.
#let broken(word, room) = {
  let fits(part) = measure(part).width <= room
  if fits(word) { return word }
  let parts = word.matches(regex("[^_/]+[_/]*|[_/]+")).map(found => found.text)
  parts.map(part => if fits(part) { part } else { part.clusters() }).flatten().join("\u{200b}")
}

// No letter is much wider than the font's size, so only the longer words are measured.
#let fitter(room, size) = {
  let surely = calc.max(calc.floor(room / size), 1)
  let long-word = regex("\\S{" + str(surely + 1) + ",}")
  value => value.replace(long-word, found => broken(found.text, room))
}

#let table-row(row, fitters) = if row.style == "band" {
  let band = table.cell(colspan: fitters.len(), align: left, fill: shade, strong(row.cells.first()))
  (table.header(level: 2, band),)
} else if row.style == "total" {
  row.cells.map(cell => table.cell(stroke: (top: 0.7pt), strong(cell)))
} else {
  row.cells.zip(fitters).map(((cell, fit)) => if cell != "" { fit(cell) })
}

#let printed-table(part) = {
  set text(size: part.font_size * 1pt)
  set table.cell(breakable: false)
  let share = (paper-width - 2 * margin) / part.columns.map(each => each.width).sum()
  let fitters = part.columns.map(each => fitter(each.width * share - 2 * padding, part.font_size * 1pt))
  context table(
    columns: part.columns.map(column => column.width * 1fr),
    align: part.columns.map(column => alignments.at(column.align)),
    stroke: (x: if part.ruled { rule }, y: rule),
    inset: (x: padding, y: 4pt),
    table.hline(y: 0, stroke: none),
    table.header(..part.columns.map(column => table.cell(stroke: (bottom: 0.7pt), strong(column.heading)))),
    ..part.rows.map(row => table-row(row, fitters)).flatten(),
  )
}

#text(size: 16pt, weight: "bold", data.title)
#v(-6pt)
#text(fill: muted, data.subtitle)
#v(4pt)

#for part in data.blocks {
  if part.type == "Heading" {
    heading(part.text)
  } else if part.type == "Paragraph" {
    par(part.text)
  } else if part.type == "Facts" {
    let cells = part.pairs.map(((label, value)) => (text(fill: muted, label), value))
    grid(columns: (auto, 1fr), column-gutter: 1.5em, row-gutter: 0.7em, ..cells.flatten())
  } else if part.type == "Table" {
    printed-table(part)
  } else if part.type == "Picture" {
    align(center, image(bytes(part.svg), format: "svg", width: part.width * 100%, alt: part.description))
  } else if part.type == "Signatures" {
    let blank(caption) = box(width: 100%, stroke: (top: 0.5pt), inset: (top: 3pt), text(size: 7pt, fill: muted, caption))
    block(breakable: false, above: 16mm, grid(
      columns: (auto, 3fr, 3fr, 2fr),
      column-gutter: 6mm,
      row-gutter: 11mm,
      ..part.roles.map(role => (move(dy: -8pt, role), ..part.captions.map(blank))).flatten(),
    ))
  }
}
