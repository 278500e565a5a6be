-- Numbers the sections, lists them for the contents, and leads links to them. It is the same for every format.

local sections, counts, headings, anchors = pandoc.List(), { 0, 0 }, 0, 0
-- The report's identifier for each name by which a notebook may link to a place.
local targets, has_links = {}, false
KEPT.sections = sections

-- JupyterLab, GitHub and pandoc spell a heading's name with different case and punctuation.
local function key(name)
  local decoded = name:gsub("%%(%x%x)", function(code) return string.char(tonumber(code, 16)) end)
  return (pandoc.text.lower(utf8.len(decoded) and decoded or name):gsub("[^%w\128-\255]", ""))
end

local function name_target(name, identifier)
  if key(name) ~= "" then targets[key(name)] = targets[key(name)] or identifier end
end

-- A notebook's title is its one #; the report's sections are its ##.
local function heading(header)
  local identifier, is_numbered = "section-" .. headings, not header.classes:includes("unnumbered")
  headings = headings + 1
  name_target(header.identifier, identifier)
  name_target(pandoc.utils.stringify(header), identifier)
  header = header:walk { Span = function(span) name_target(span.identifier, identifier) return span.content end }
  header.level, header.attr = math.max(header.level - 1, 1), pandoc.Attr(identifier)
  if header.level > 2 then return header end
  if is_numbered then
    counts = header.level == 1 and { counts[1] + 1, 0 } or { counts[1], counts[2] + 1 }
    header.content:insert(1, pandoc.Str(table.concat(counts, ".", 1, header.level) .. "\u{2002}"))
  end
  local link = pandoc.Link(header.content:walk { Link = function(inner) return inner.content end }, "#" .. identifier)
  sections:insert(pandoc.Div(pandoc.Plain { header.level > 1 and "\u{2003}" or "", link }))
  return header
end

local function anchor(element)
  if element.identifier == "" then return nil end
  anchors = anchors + 1
  local identifier = "anchor-" .. anchors
  name_target(element.identifier, identifier)
  element.identifier = identifier
  return element
end

-- A link that leads nowhere keeps its text. Typst would stop at it.
local function link(each)
  if each.target ~= "" and each.target:sub(1, 1) ~= "#" then return nil end
  local identifier = targets[key(each.target)]
  return identifier and pandoc.Link(each.content, "#" .. identifier) or each.content
end

return { { Pandoc = function(doc)
  doc = doc:walk { Header = heading }:walk { Span = anchor, Div = anchor, Link = function() has_links = true end }
  return has_links and doc:walk { Link = link } or doc
end } }
