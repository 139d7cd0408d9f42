-- Appending to a Lua string copies it, so this uses LuaJIT's buffer.
local buffer = require("string.buffer").new()
for line = 0, 6000000 - 1 do
    if line % 3 == 0 then
        buffer:put("Q", line, "? ")
    elseif line % 50 == 0 then
        buffer:put("(stricken) ")
    else
        buffer:put("No. ")
    end
end
local minutes = buffer:tostring():gsub("%(stricken%) ", "")
io.write("Clerk: ", minutes, "\n")
