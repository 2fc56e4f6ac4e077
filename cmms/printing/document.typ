#let data = json(bytes(sys.inputs.data))
#let muted = rgb("#5a6575")
#let rule = 0.4pt + rgb("#c5cbd3")
#let alignments = (left: left, center: center, right: right)

#set document(title: data.title)
#set text(font: "DejaVu Sans", size: 9pt)
#set page(
  paper: "a4",
  flipped: data.landscape,
  margin: (x: 15mm, top: 16mm, bottom: 18mm),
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

// A long code has no spaces to break at, and would run into the next column.
#let breakable(value) = value.replace(regex("\S{15,}"), found => found.text.clusters().join("\u{200b}"))

#let table-row(row, width) = if row.style == "band" {
  (table.header(level: 2, table.cell(colspan: width, align: left, fill: rgb("#eef1f5"), strong(row.cells.first()))),)
} else if row.style == "total" {
  row.cells.map(cell => table.cell(stroke: (top: 0.7pt), strong(cell)))
} else {
  row.cells.map(breakable)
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
    set text(size: part.font_size * 1pt)
    set table.cell(breakable: false)
    table(
      columns: part.columns.map(column => column.width * 1fr),
      align: part.columns.map(column => alignments.at(column.align)),
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt } else { rule }),
      inset: (x: 3pt, y: 4pt),
      table.header(..part.columns.map(column => strong(column.heading))),
      ..part.rows.map(row => table-row(row, part.columns.len())).flatten(),
    )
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
