-- Reads the report once, and takes it through the other filters for each format.
-- pandoc writes its own format. With the metadata "html", this writes report.html too.

local folder = pandoc.path.directory(PANDOC_SCRIPT_FILE)
-- What a filter works out and keeps for a later one, or for the next format.
local kept = {}

local function through(doc, format, names)
  for _, name in ipairs(names) do
    local globals = setmetatable({ FORMAT = format, KEPT = kept }, { __index = _G })
    -- Lua's own loadfile cannot open a path with an accent on Windows.
    local source = pandoc.system.read_file(pandoc.path.join { folder, name .. ".lua" })
    for _, filter in ipairs(assert(load(source, name, "t", globals))()) do doc = doc:walk(filter) end
  end
  return doc
end

local function embedded(image)
  if image.src:find("^data:") then return nil end
  image.src = pandoc.mediabag.make_data_uri(pandoc.mediabag.fetch(image.src))
  return image
end

local LAYOUT = { "tables", "layout" }

function Pandoc(doc)
  doc = through(doc, FORMAT, { "prose", "sections" })
  if doc.meta.html then
    local page = through(doc, "html", LAYOUT):walk { Image = embedded }
    local html = pandoc.write(page, "html", { html_math_method = "mathml", wrap_text = "none" })
    -- A browser takes text for blank space, and would leave none between an operator and a number.
    html = html:gsub('<mtext mathvariant="normal">([^<]*%d)</mtext>', "<mn>%1</mn>")
    pandoc.system.write_file("report.html", html)
  end
  return FORMAT == "plain" and pandoc.Pandoc {} or through(doc, FORMAT, LAYOUT)
end
