local transcript = require("support.transcript")
local out, choose = transcript.buffer, transcript.choose

local LOBBY = { "The archive", "The canteen", "Wait here" }
local ARCHIVE = { "Read one", "Ask for coins", "Leave" }
local files, coins = 0, 0

local function archive()
    out:put("Archivist: You have read ", files, " files.\n")
    local choice = choose("Choose", ARCHIVE)
    if choice == 1 then
        files = files + 1
        return archive()
    elseif choice == 2 then
        coins = coins + 2
    end
end

local function canteen()
    if coins > 0 then
        coins = coins - 1
        out:put("Cook: One tea. You have ", coins, " coins left.\n")
    else
        out:put("Cook: No coins, no tea.\n")
    end
end

for visits = 1, 700000 - 1 do
    out:put("Bailiff: Visit ", visits, ". Where to?\n")
    local choice = choose("Choose", LOBBY)
    if choice == 1 then
        archive()
    elseif choice == 2 then
        canteen()
    end
end
out:put("The court closes.\n")
transcript.flush()
