local transcript = require("support.transcript")
local out, choose = transcript.buffer, transcript.choose

local ACTIONS = { "Next", "Back", "Press", "Present" }
local RECORD = { "Lantern", "Timetable", "Cancel" }
local STATEMENTS = {
    { title = "Statement 1", text = "Pilot: I left at dawn.\n", pressed = "Pilot: It was barely light.\n" },
    { title = "Statement 2", text = "Pilot: I took the ferry.\n", pressed = "Pilot: As I always do.\n", proof = 2 },
    { title = "Statement 3", text = "Pilot: I saw nobody.\n", pressed = "Pilot: Not a soul.\n" },
}
local misses = 0

---@param day integer
local function cross_examine(day)
    local at = 1
    while true do
        local statement = STATEMENTS[at]
        out:put(statement.text)
        local action, item
        repeat
            action = choose(statement.title, ACTIONS)
            item = action == 4 and choose("Present", RECORD)
        until item ~= #RECORD
        if item and item == statement.proof then
            out:put("Defense: The ferry did not sail on day ", day, "!\n")
            return
        elseif item then
            misses = misses + 1
            out:put("Judge: That is mistake number ", misses, ".\n")
        elseif action == 2 then
            at = math.max(at - 1, 1)
        else
            if action == 3 then out:put(statement.pressed) end
            if at == #STATEMENTS then out:put("Aide: Something is off.\n") end
            at = at % #STATEMENTS + 1
        end
    end
end

out:put("[Evidence added: Lantern]\n[Evidence added: Timetable]\n")
for day = 0, 120000 - 1 do
    cross_examine(day)
end
transcript.flush()
