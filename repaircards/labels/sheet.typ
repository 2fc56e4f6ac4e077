#let data = json(bytes(sys.inputs.data))
#let (width, height) = (data.width * 1mm, data.height * 1mm)
#let size = data.font_size * 1pt

#set document(title: data.title)
#set text(font: "DejaVu Sans", size: size)
#set par(spacing: 0.6em, leading: 0.4em)
#set page(paper: "a4", margin: (
  left: (210mm - data.columns * width) / 2,
  top: (297mm - data.rows * height) / 2,
  rest: 0mm,
))

#let breakable(value) = value.replace(regex("\S{10,}"), found => found.text.clusters().join("\u{200b}"))

#let sticker(unit) = box(width: width, height: height, inset: 3mm, clip: true, grid(
  columns: (auto, 1fr),
  rows: 100%,
  align: horizon,
  image(bytes(unit.code), format: "svg", width: calc.min(height - 6mm, 0.45 * width), alt: unit.address),
  {
    par(text(size: if unit.serial.len() > 12 { size } else { 1.5 * size }, strong(breakable(unit.serial))))
    par(breakable(unit.name))
    par(text(size: 0.8 * size, data.prompt))
  },
))

#grid(columns: (width,) * data.columns, rows: height, ..data.labels.map(sticker))
