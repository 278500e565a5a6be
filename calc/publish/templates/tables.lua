-- Fits each table to the page: by sharing its width, then by smaller type, then by cutting it in parts.

-- Widths are in characters of a table's type, 9 pt.
local LINE, LONGEST_WORD, LONGEST_UNBROKEN, PADDING = 104, 22, 60, 3
-- Only the PDF's type shrinks. Word breaks a number that does not fit, so its parts are narrower.
local WIDEST = FORMAT == "docx" and 116 or LINE / 0.72

local PHONE = 52
local GREEK = { alpha = "α", gamma = "γ", Delta = "Δ", varepsilon = "ε", eta = "η", mu = "μ", nu = "ν", rho = "ρ", tau = "τ" }

local function length(text) return utf8.len(text) or #text end

local function width_of(text)
  local _, capitals = text:gsub("[A-Zw%%]", "")
  local _, broadest = text:gsub("[MWm@]", "")
  local _, narrow = text:gsub("[iljtfrI.,:;()/ ]", "")
  return length(text) + 0.35 * capitals + 0.55 * broadest - 0.25 * narrow
end

-- A very long word may break anywhere. A no-break space marks a number with its unit, which should not.
local function is_breakable(word)
  return length(word) > (word:find("\u{a0}") and LONGEST_UNBROKEN or LONGEST_WORD)
end

-- The table with plain text in place of formulas and pictures, and whether it holds code.
local function as_text(tbl)
  local has_code = false
  local text = tbl:walk {
    Math = function(maths) return pandoc.Str((maths.text:gsub("\\%a+", "x"):gsub("[{}_^]", ""))) end,
    Code = function() has_code = true end,
    Image = function() return pandoc.Str(("x"):rep(LONGEST_WORD)) end,
  }
  return text, has_code
end

-- The width that a cell's longest word needs, and that of all its text.
local function measure(cell, has_code)
  local need, text = 0, pandoc.utils.stringify(cell)
  if has_code then
    cell.contents:walk { Code = function(code)
      for word in code.text:gmatch("[^ ]+") do need = math.max(need, 1.15 * math.min(length(word), LONGEST_WORD)) end
    end }
  end
  for word in text:gmatch("[^ ]+") do
    if 2 * #word > need then need = math.max(need, is_breakable(word) and LONGEST_WORD or width_of(word)) end
  end
  return need, length(text)
end

local function plain(cell)
  return pandoc.utils.stringify(cell.contents:walk { Math = function(maths)
    local text = maths.text:gsub("\\(%a+)", function(name) return GREEK[name] or "" end)
    return pandoc.Str((text:gsub("[{}_^]", "")))
  end })
end

-- On a phone, each row of a wide table becomes a card, whose cells take their names from the header.
local function stacked(tbl)
  local names = tbl.head.rows[1] and tbl.head.rows[1].cells:map(plain) or {}
  for _, body in ipairs(tbl.bodies) do
    for _, row in ipairs(body.body) do
      for x, cell in ipairs(row.cells) do cell.attributes["data-name"] = names[x] or "" end
    end
  end
  tbl.classes:insert("wide")
end

-- Each row as one cell for each column: a merged cell is in every place that it covers.
local function grid_of(tbl)
  local rows, columns, grid = tbl.head.rows:clone(), #tbl.colspecs, {}
  for _, body in ipairs(tbl.bodies) do rows = rows .. body.head .. body.body end
  rows = rows .. tbl.foot.rows
  for y = 1, #rows do grid[y] = {} end
  for y, row in ipairs(rows) do
    local x = 1
    for _, cell in ipairs(row.cells) do
      while grid[y][x] do x = x + 1 end
      for down = y, math.min(y + cell.row_span - 1, #rows) do
        for across = x, math.min(x + cell.col_span - 1, columns) do grid[down][across] = cell end
      end
    end
  end
  return grid
end

local function measure_columns(tbl)
  local text, has_code = as_text(tbl)
  local grid, headers, needs, wants = grid_of(text), #text.head.rows, {}, {}
  for x = 1, #text.colspecs do
    needs[x], wants[x] = 5, 5
    for y, row in ipairs(grid) do
      if row[x] then
        local need, all = measure(row[x], has_code)
        needs[x] = math.max(needs[x], need * (y <= headers and 1.15 or 1.05) + PADDING)
        wants[x] = math.max(wants[x], needs[x], (y <= headers and all / 2 or math.min(all, 80)) / row[x].col_span + PADDING)
      end
    end
  end
  return { needs, wants, has_code }
end

local function sum(widths, columns)
  local total = 0
  for _, x in ipairs(columns) do total = total + widths[x] end
  return total
end

-- Gives each column what its longest word needs, and then what its longest cell would like.
local function fitted(tbl, columns, needs, wants)
  local needed, wanted = sum(needs, columns), sum(wants, columns)
  -- A crowded table is set smaller, to leave its text some room.
  local room = math.max(LINE, needed, math.min(WIDEST, needed + math.min(wanted - needed, 20)))
  local spare = math.min(1, (room - needed) / math.max(wanted - needed, 1))
  local total = needed + spare * (wanted - needed)
  for i, x in ipairs(columns) do tbl.colspecs[i][2] = (needs[x] + spare * (wants[x] - needs[x])) / total end
  tbl.classes:insert("typst:no-figure")
  if FORMAT == "html" and needed > PHONE then stacked(tbl) end
  if FORMAT == "docx" or room == LINE then return { tbl } end
  if FORMAT ~= "typst" then return { pandoc.Div(tbl, { class = "crowded" }) } end
  return { pandoc.RawBlock("typst", ("#crowded(%.3f)["):format(LINE / room)), tbl, pandoc.RawBlock("typst", "]") }
end

-- The columns of each part, of about equal widths. Each starts with those that name the rows.
local function parts_of(needs, keys)
  local key_columns, others = pandoc.List(), pandoc.List()
  for x = 1, #needs do (x <= keys and key_columns or others):insert(x) end
  if sum(needs, key_columns) > WIDEST / 2 and keys > 1 then return parts_of(needs, keys - 1) end
  local room, rest = WIDEST - sum(needs, key_columns), sum(needs, others)
  local share, parts, used = rest / math.ceil(rest / room / 0.9), pandoc.List(), math.huge
  for _, x in ipairs(others) do
    if used >= share or used + needs[x] > room then
      parts:insert(key_columns:clone())
      used = 0
    end
    parts[#parts]:insert(x)
    used = used + needs[x]
  end
  return parts
end

local function part(tbl, grid, headers, columns)
  local head, body = {}, {}
  for y, row in ipairs(grid) do
    local cells = columns:map(function(x) return row[x] and pandoc.Cell(row[x].contents, row[x].alignment) or pandoc.Cell {} end)
    table.insert(y <= headers and head or body, pandoc.Row(cells))
  end
  local specs = columns:map(function(x) return { tbl.colspecs[x][1] } end)
  local bodies = { { attr = pandoc.Attr(), body = body, head = {}, row_head_columns = 0 } }
  return pandoc.Table(pandoc.Caption(), specs, pandoc.TableHead(head), bodies, pandoc.TableFoot())
end

local function broken(inline)
  inline.text = inline.text:gsub("[^ ]+", function(word)
    if word:find("^https?://") then return (word:gsub("[/.]", "%0\u{200b}")) end
    return is_breakable(word) and (word:gsub(utf8.charpattern, "%0\u{200b}")) or nil
  end)
  return inline
end

-- Word breaks a long word by itself, and HTML by a style.
local function long_word(inline)
  if #inline.text <= LONGEST_WORD then return nil end
  KEPT.has_long_words = true
  if FORMAT == "typst" then return broken(inline) end
  if FORMAT ~= "docx" and is_breakable(inline.text) then return pandoc.Span(inline, { class = "long" }) end
end

local count = 0

local function fit(tbl)
  count = count + 1
  KEPT[count] = KEPT[count] or measure_columns(tbl)
  local columns, needs, wants, has_code = pandoc.List(), table.unpack(KEPT[count])
  for x = 1, #needs do columns:insert(x) end
  if has_code then tbl = tbl:walk { Code = long_word } end
  -- Typst would drop the caption of a table that is not in a figure.
  local blocks = tbl.caption.long:clone()
  tbl.caption, tbl.attr = pandoc.Caption(), pandoc.Attr()
  if sum(needs, columns) <= WIDEST or #columns < 3 then return blocks .. fitted(tbl, columns, needs, wants) end
  local grid, headers = grid_of(tbl), #tbl.head.rows
  for number, chosen in ipairs(parts_of(needs, math.max(1, tbl.bodies[1] and tbl.bodies[1].row_head_columns or 1))) do
    if number > 1 then
      blocks:insert(pandoc.Div(pandoc.Para { pandoc.Emph "(cont.)" }, { class = "caption", ["custom-style"] = FORMAT == "docx" and "tablecaption" or nil }))
    end
    blocks:extend(fitted(part(tbl, grid, headers, chosen), chosen, needs, wants))
  end
  return blocks
end

-- The cover's and the summary's tables come with their shares.
local function with_widths(div)
  local widths = div.attributes.widths
  if not widths then return nil end
  div.attributes.widths = nil
  return div:walk { Table = function(tbl)
    local i = 0
    for share in widths:gmatch("%d+") do
      i = i + 1
      tbl.colspecs[i][2] = share / 100
    end
    tbl.classes:insert("typst:no-figure")
    if FORMAT == "html" and i > 4 then stacked(tbl) end
    return tbl
  end }
end

-- The first format's search tells the next.
local may_have_long_words = KEPT.has_long_words ~= false
KEPT.has_long_words = false

return {
  { Div = with_widths },
  { Table = function(tbl) return not tbl.classes:includes("typst:no-figure") and fit(tbl) or nil end },
  may_have_long_words and { Str = long_word } or nil,
}
