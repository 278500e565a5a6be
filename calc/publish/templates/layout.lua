-- Gives the report's Markdown the same structure in Typst, HTML and Word.

local is_typst, is_word = FORMAT == "typst", FORMAT == "docx"
local stringify = pandoc.utils.stringify

local function set(words)
  local members = {}
  for word in words:gmatch("%S+") do members[word] = true end
  return members
end

-- Each has a function of the same name in report.typ.
local BLOCKS = set [[cover logo company kicker doctitle titleblock revisions signatures summary heading2 contents
  step steptitle pointer tabular caption illustration pass fail not_evaluated warning closing symbols references colophon]]
local SPANS = set "source is_pass is_fail is_not_evaluated"
local WORD_STYLES = set "company kicker doctitle heading2 contents steptitle pass fail not_evaluated warning colophon"
local PAGE_BREAK = pandoc.RawBlock("openxml", '<w:p><w:r><w:br w:type="page"/></w:r></w:p>')

-- LibreOffice cannot draw Word's aligned equations, so each line becomes an equation of its own.
local function word_lines(paragraph)
  local name, lines = stringify(paragraph):match("^\\begin{aligned} (.-) &(.*) \\end{aligned}$")
  if not name then return nil end
  local equations = {}
  for line in (lines .. " \\\\ &"):gmatch("(.-) \\\\ &") do
    table.insert(equations, pandoc.Para { pandoc.Math("DisplayMath", (line:find("^ =") and name or "\\ldots") .. line) })
  end
  return equations
end

-- LibreOffice sets equations in larger type than the text, and clips one that is too wide.
-- This is of its longest stage.
local WORD_EMS = 21

local function word_halves(paragraph)
  local name, formula, rest = stringify(paragraph):match("^(.-) = (.-) = (.* = .*)$")
  if not name or name:find("\\begin") then return word_lines(paragraph) end
  local function line(text) return pandoc.Para { pandoc.Math("DisplayMath", name .. " = " .. text) } end
  return { line(formula), line(rest) }
end

-- In HTML, each stage of a step is a formula of its own, so that they wrap to any screen.
local function stages(paragraph)
  local latex = stringify(paragraph):gsub("\\%a+{aligned}", ""):gsub(" \\\\ &\\quad", "\n"):gsub(" \\\\ &", ""):gsub(" & = ", " = ")
  local pieces = {}
  for piece in latex:gsub(" = ", "\n{} = "):gsub("\n{}", "", 1):gmatch("[^\n]+") do
    table.insert(pieces, pandoc.Plain { pandoc.Math("DisplayMath", piece) })
  end
  return pieces
end

local function equation(div)
  local label = "(" .. div.attributes.number .. ")"
  if is_typst then
    return { pandoc.RawBlock("typst", '#numbered("' .. label .. '")['), div.content[1], pandoc.RawBlock("typst", "]") }
  elseif is_word then
    local is_wide = (tonumber(div.attributes.ems) or 0) > WORD_EMS
    local cells = { { div.content:walk { Para = is_wide and word_halves or word_lines }, { pandoc.Plain(label) } } }
    return pandoc.utils.from_simple_table(pandoc.SimpleTable({}, { "AlignCenter", "AlignRight" }, { 0.93, 0.07 }, {}, cells))
  end
  return pandoc.Div({ pandoc.Div(div.content:walk { Para = stages }), pandoc.Plain(label) }, { class = "equation", style = "--ems: " .. (tonumber(div.attributes.ems) or 44) })
end

local function word_block(div, name)
  if WORD_STYLES[name] then div.attributes["custom-style"] = name end
  if name == "steptitle" then div = div:walk { Span = function(source) return { pandoc.Str("— "), pandoc.Emph(source) } end } end
  if name == "tabular" then div.content[1].attributes["custom-style"] = "tablecaption" end
  if name == "illustration" then
    div.content[1] = pandoc.Div(div.content[1], { ["custom-style"] = "picture" })
    div.content[2].attributes["custom-style"] = "figurecaption"
  end
  if name == "logo" then return div:walk { Image = function(image) image.attributes.height = "16mm" return image end } end
  if name == "revisions" or name == "signatures" then return { pandoc.Para("\u{a0}"), div } end
  if name == "cover" then return { div, PAGE_BREAK } end
  return div
end

local function block(div)
  local name = div.classes[1]
  if name == "equation" and div.attributes.number then return equation(div) end
  if name == "then" then return is_typst and pandoc.RawBlock("typst", "][") or {} end
  if not BLOCKS[name] then return nil end
  if name == "pointer" and not is_typst then return {} end
  local arguments = div.attributes.short == "1" and "(short: true)" or ""
  if name == "contents" and not is_typst then div.content:extend(KEPT.sections) end
  if name == "contents" or name == "closing" then
    local lines = name == "contents" and #KEPT.sections or tonumber(div.attributes.lines) or 0
    arguments = ("(lines: %d, short: %s)"):format(lines, arguments ~= "")
  end
  div.attributes.short, div.attributes.lines = nil, nil
  if is_typst then
    div.content:insert(1, pandoc.RawBlock("typst", "#" .. name .. arguments .. "["))
    div.content:insert(pandoc.RawBlock("typst", "]"))
    return div.content
  end
  return is_word and word_block(div, name) or div
end

local function typst_span(span)
  if not SPANS[span.classes[1]] then return nil end
  span.content:insert(1, pandoc.RawInline("typst", "#" .. span.classes[1] .. "["))
  span.content:insert(pandoc.RawInline("typst", "];"))
  return span.content
end

-- Text with any sign that Typst might read goes in as a string.
local function typst_text(str)
  local text = str.text
  if not text:find("[^%w,\128-\255]") then return nil end
  local long = text:find("\u{200b}.*\u{200b}")
  local quoted = '"' .. text:gsub('[\\"]', "\\%0") .. '"'
  -- A line must not break inside a unit such as m³/h.
  return pandoc.RawInline("typst", (not long and text:find("/") and "#box(%s);" or "#%s;"):format(quoted))
end

-- A paragraph all in bold is a heading in all but name, and stays with what follows.
local function lead(paragraph)
  local content = paragraph.content
  if #content ~= 1 or content[1].t ~= "Strong" then return nil end
  return { pandoc.RawBlock("typst", "#lead["), paragraph, pandoc.RawBlock("typst", "]") }
end

-- So does a table's row that names a group, if Typst takes it for a subheader. pandoc writes none.
local function with_subheaders(tbl)
  local found = false
  for _, row in ipairs(tbl.bodies[1] and #tbl.colspecs > 2 and tbl.bodies[1].body or {}) do
    local cells = row.cells
    found = found or (#cells > 2 and stringify(cells[#cells]) == "" and stringify(cells[2]) == "")
  end
  if not found then return nil end
  local text = pandoc.write(pandoc.Pandoc { tbl }, "typst-smart", { wrap_text = "none" })
  local group = "%f[^\n]  (%[#strong%b[]%], %[%], %[%][][, ]*)\n"
  local marked, count = text:gsub(group, "  table.header(level: 2, repeat: false, %1),\n")
  -- A picture's file is found only if pandoc writes the table itself, and a merged cell may cross the row.
  local is_plain = not (text:find("image(", 1, true) or text:find("table.cell(", 1, true))
  return count > 0 and is_plain and pandoc.RawBlock("typst", marked) or nil
end

-- A label needs something to hold on to, and an anchor is often empty.
local function anchored(convert, raw, sequence)
  return function(element)
    if element.identifier == "" then return convert(element) end
    local label = raw("typst", ("#[#metadata(none)<%s>];"):format(element.identifier))
    element.identifier = ""
    return sequence { label } .. sequence(convert(element) or element)
  end
end

if not is_typst then return { { Div = block } } end
return {
  {
    Div = anchored(block, pandoc.RawBlock, pandoc.Blocks),
    Span = anchored(typst_span, pandoc.RawInline, pandoc.Inlines),
    Str = typst_text,
    Para = lead,
    Table = with_subheaders,
  },
}
