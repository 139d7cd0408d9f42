-- Joining strings copies them, so the lines are kept in tables.
local LINES = 2000000
local questions, answers = {}, {}
for line = 0, LINES - 1 do
    questions[#questions + 1] = "Q" .. line .. "? "
    answers[#answers + 1] = "A" .. line .. ". "
    if line % 7 == 0 then answers[#answers] = nil end
end
local newest_first = require("string.buffer").new()
for index = LINES, 1, -1 do newest_first:put(questions[index]) end
print(newest_first:get())
print(table.concat(answers))
