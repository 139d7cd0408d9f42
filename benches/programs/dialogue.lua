local transcript = require("support.transcript")
local out = transcript.buffer

---@param question integer
---@param hour integer
---@param witness string
---@param pages integer
local function ask(question, hour, witness, pages)
    out:put("Prosecutor: Question ", question, ": where were you at ", hour, " o'clock, ", witness, "?\n")
    out:put(witness, ": At home. I have said so ", question, " times.\n")
    out:put("Judge: The witness will answer the question.\n")
    out:put("(That makes ", pages, " pages of notes.)\n")
    transcript.flush_if_full()
end

local pages = 0
for question = 0, 2000000 - 1 do
    local hour = question % 12 + 1
    pages = pages + 3
    ask(question, hour, hour > 6 and "Ms Okafor" or "Mr Lindqvist", pages)
end
transcript.flush()
