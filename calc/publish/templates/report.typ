// The look of the PDF. pandoc's output follows, and calls the functions below by way of layout.lua.

// Read where it is used: a style that held one report's data would keep Typst from reusing the last one's layout.
#let details() = json("page.json")
#let (navy, grey, rule, tint) = (rgb("#1f3a5f"), rgb("#5c6670"), rgb("#c5ccd4"), rgb("#e8edf3"))
#let (green, red, amber) = (rgb("#1e6b3c"), rgb("#b3261e"), rgb("#b7791f"))
#let sans = "DejaVu Sans"
#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { words }
}

#set document(title: details().title, date: none)
#set text(font: ("Libertinus Serif", sans), size: 10pt, lang: details().language.slice(0, 2))
#set smartquote(enabled: false)
#set par(justify: true, leading: 0.55em, spacing: 0.8em)
#set list(indent: 0.4em, spacing: 0.7em)
#set page(
  paper: "a4",
  margin: (left: 24mm, right: 18mm, top: 25.5mm, bottom: 16.5mm),
  header-ascent: 4.5mm,
  header: context {
    let info = details()
    set text(font: sans, size: 7pt, fill: navy, hyphenate: false)
    set par(justify: false)
    let logo = if "logo" in info { (image(info.logo, height: 7mm, width: 24mm, fit: "contain"),) } else { () }
    grid(
      columns: (auto,) * logo.len() + (1fr, auto, auto, auto), inset: 4pt, align: horizon, stroke: 0.5pt + navy,
      ..logo,
      [*#upper(info.kind)* \ #shortened(info.title, 110)],
      box(width: calc.min(measure(info.number).width, 50mm), info.number),
      shortened(info.revision, 16),
      [#info.sheet #counter(page).display() #info.of #counter(page).final().first()],
    )
  },
  footer: context align(right, text(font: sans, size: 6.5pt, fill: grey, details().provenance)),
)

#show heading: set text(font: sans, fill: navy, hyphenate: false)
#show heading: set par(justify: false)
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.3em, below: 0.7em, sticky: true, inset: (bottom: 4pt), stroke: (bottom: 0.7pt + navy),
  text(size: 10.5pt, it.body),
)
#show heading.where(level: 2): set text(size: 9.5pt)
#show heading.where(level: 2): set block(above: 1.2em, below: 0.7em)
#show link: set text(fill: navy)
#show raw: set text(size: 7.5pt)
// A printed line with no space in it would run off the page.
#show raw.where(block: true): it => { show regex("\S{90,}"): word => word.text.clusters().join("\u{200b}"); it }

#set table(
  inset: (x: 5pt, y: 2.8pt),
  fill: (_, y) => if y == 0 { tint },
  stroke: (_, y) => (bottom: 0.4pt + rule, top: if y == 0 { 0.7pt + navy }),
)
#set table.hline(stroke: 0.5pt + navy)
#set table.cell(breakable: false)
#show table: set text(size: 9pt, hyphenate: false)
#show table: set par(justify: false, leading: 0.4em)
#show table.cell.where(y: 0): set text(weight: "bold", fill: navy)

#let horizontalrule = line(length: 100%, stroke: rule)
#let divider() = horizontalrule
#let heading2(body) = block(above: 1.6em, below: 1em, sticky: true, text(font: sans, size: 13pt, weight: "bold", fill: navy, body))

#let cover(body) = {
  set par(justify: false)
  set table(stroke: 0.5pt + rule, inset: 5pt)
  body
  pagebreak()
}
#let logo(body) = { set image(height: 16mm, width: 60mm, fit: "contain"); body }
#let company(body) = text(font: sans, size: 11pt, weight: "bold", fill: grey, body)
#let kicker(body) = { v(1fr); text(font: sans, size: 11pt, tracking: 0.2em, fill: grey, body) }
#let doctitle(body) = {
  block(width: 100%, above: 1.2em, inset: (top: 12pt), stroke: (top: 2pt + navy), {
    set par(leading: 0.5em)
    text(font: sans, size: 19pt, weight: "bold", fill: navy, hyphenate: false, body)
  })
  v(1.2fr)
}
#let titleblock(body) = block(below: 1.4em, body)
#let revisions(body) = block(above: 1.4em, below: 1.4em, body)
#let signatures(body) = block(above: 1.4em, breakable: false, {
  set table(inset: (_, y) => (x: 5pt, y: if y == 0 { 5pt } else { 13pt }))
  body
})
#let summary(body) = { show table: set text(size: 8.5pt); set table(inset: (x: 3.5pt, y: 2.8pt)); body }
// Typst's first pass knows no headings. With their room kept, it needs a pass less.
#let contents(lines: 0, short: false, body) = {
  set text(size: 9pt)
  block(breakable: false, above: 1.4em, {
    body
    context {
      let entries = query(heading).filter(each => each.level <= 2).map(each => link(each.location(), {
        h(1.2em * (each.level - 1)) + each.body + box(width: 1fr, inset: (x: 2pt), repeat(gap: 2pt)[.])
        str(each.location().page())
      }))
      if entries == () { entries = ([.],) * lines }
      let halves = entries.chunks(calc.max(calc.ceil(entries.len() / 2), 1))
      grid(columns: (1fr, 1fr), gutter: 18pt, ..halves.map(half => half.join(linebreak())))
    }
  })
}

#let step(body) = block(width: 100%, breakable: false, above: 0.9em, below: 0.9em, body)
#let steptitle(body) = block(below: 0.55em, { set par(justify: false); text(size: 9pt, body) })
#let source(body) = { h(1fr); box(text(size: 8pt, fill: grey, body)) }
// Lines are broken by estimate, so whatever is still too wide is scaled rather than clipped.
#let numbered(label, body) = grid(
  columns: (1.2em, 1fr, 2.4em), align: (left, left + horizon, right + horizon), [],
  layout(room => {
    show math.equation: set align(left)
    set par(leading: 0.6em)
    set text(size: 9.5pt)
    let width = measure(body).width
    if width > room.width { scale(room.width / width * 100%, reflow: true, box(width: width, body)) } else { body }
  }),
  label,
)

#let lead(body) = block(sticky: true, body)
#let caption(body) = block(sticky: true, above: 0.6em, below: 0.6em, { set par(justify: false); text(size: 9pt, body) })
// A short table stays on one page; a long one continues under its header.
#let tabular(short: false, body) = block(width: 100%, above: 1em, below: 1em, breakable: not short, body)
#let crowded(factor, body) = {
  show table: set text(size: 9pt * factor)
  show raw: set text(size: 7.5pt * factor)
  set table(inset: (x: 5pt * factor, y: 2.8pt))
  body
}
// See annex.py. Every line is 9 pt tall, so that the columns' texts stay in step.
#let longtable(data) = {
  let part(lines, columns) = {
    set text(size: 7.5pt, top-edge: 5.5pt, bottom-edge: -1.5pt, hyphenate: false)
    set par(justify: false, leading: 2pt)
    let sides = data.right.map(each => if each { right } else { left })
    let whole(widths) = grid(
      columns: widths, align: (x, y) => sides.at(x) + if y == 0 { bottom } else { top }, inset: (x: 2.5pt, y: 2pt),
      fill: (_, y) => if y == 0 { tint }, stroke: (_, y) => (top: 0.5pt + navy, bottom: 0.4pt + rule),
      ..data.headers.map(each => text(weight: "bold", fill: navy, each)), ..columns,
    )
    layout(room => {
      let widths = columns.zip(data.headers).map(((a, b)) => calc.max(measure(a).width, measure(strong(b)).width) + 5.5pt)
      let (needed, spare) = (widths.sum(), calc.max(room.width - widths.sum(), 0pt))
      let body = block(width: needed + spare, {
        whole(widths.map(each => each + spare / widths.len()))
        for row in range(5, lines, step: 5) { place(bottom, dy: -1pt - 9pt * (lines - row), line(length: 100%, stroke: 0.3pt + rule)) }
      })
      if spare > 0pt { body } else { scale(room.width / needed * 100%, reflow: true, body) }
    })
  }
  for blocks in data.blocks.chunks(data.abreast) {
    block(breakable: false, below: 1.2em, grid(
      columns: (1fr,) * data.abreast, gutter: 10pt, ..blocks.map(each => part(each.lines, each.columns)),
    ))
  }
}
// It floats to the nearest edge of a page, so that text fills the room that it would leave.
#let illustration(body) = place(auto, float: true, clearance: 1em, block(width: 100%, {
  set par(spacing: 0.4em)
  show block: set block(sticky: false)
  align(center, body)
}))

#let pointer(body) = block(above: 0.7em, below: 0.7em, text(size: 9pt, body))

#let callout(colour, short: false, body) = block(
  width: 100%, breakable: not short, above: 0.6em, below: 0.6em, inset: (x: 6pt, y: 3.5pt),
  fill: colour.lighten(93%), stroke: (left: 2.5pt + colour),
  { set par(justify: false, leading: 0.45em); show strong: set text(fill: colour.darken(10%)); text(size: 9pt, body) },
)
#let pass = callout.with(green)
#let fail = callout.with(red)
#let not_evaluated = callout.with(grey)
#let warning = callout.with(amber)
#let is_pass = text.with(fill: green)
#let is_fail = text.with(fill: red)
#let is_not_evaluated = text.with(fill: grey)

// The symbols stay on one page. If they do not fit this one, the references come first and fill it.
// To measure them would take a fifth of the report's time, so their `lines` are counted. `short` is of the references.
#let closing(lines: 0, short: false, listed, cited) = {
  block(height: 0pt, above: 0pt, below: 0pt, [#metadata(none)<last-line>])
  context {
    let height = 24mm + lines * 3mm
    let whole = block(above: 1.3em, breakable: height > 245mm, listed)
    let kept = block(above: 1.3em, breakable: not short, cited)
    if query(<last-line>).all(each => each.location().position().y + height < 274mm) { whole; kept } else { cited; whole }
  }
}
#let symbols(body) = {
  set text(size: 9pt)
  show table: set text(size: 7.5pt)
  set table(inset: (x: 2.5pt, y: 1.7pt))
  body
}
#let references(body) = { set par(hanging-indent: 1.5em, justify: false); text(size: 9pt, body) }
#let colophon(body) = block(above: 1.2em, { set par(justify: false); text(size: 8.5pt, fill: grey, body) })

