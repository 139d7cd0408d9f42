-- Buffered output and prompts for the Lua twins.
local buffer = require("string.buffer").new()

local function flush()
    io.write(buffer:get())
end

local function flush_if_full()
    if #buffer > 65536 then flush() end
end

---@param title string
---@param labels string[]
---@return integer choice from 1
local function choose(title, labels)
    buffer:put("? ", title, "\n")
    for number = 1, #labels do
        buffer:put("  ", number, ") ", labels[number], "\n")
    end
    local choice = tonumber(io.read())
    buffer:put("> ", assert(labels[choice], "not an option"), "\n")
    flush_if_full()
    return choice
end

return { buffer = buffer, flush = flush, flush_if_full = flush_if_full, choose = choose }
