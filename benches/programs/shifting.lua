---@param value integer|boolean|string|nil
---@return integer|string|nil
local function plus_one(value)
    local kind = type(value)
    if kind == "number" then return value + 1 end
    if kind == "string" then return value .. 1 end
    if kind == "boolean" then return value and 2 or 1 end
    return nil
end

local seed, blank, agreed, sevens = 11, 0, 0, 0
---@type integer|boolean|string|nil
local note = 0
for _ = 1, 25000000 do
    seed = (seed * 75 + 74) % 65537
    if seed < 20000 then
        note = math.floor(seed / 2000)
    elseif seed < 26000 then
        note = seed < 23000
    elseif seed < 32000 then
        note = "page "
    elseif seed < 35000 then
        note = nil
    else
        note = plus_one(note)
    end

    if note == nil then
        blank = blank + 1
    elseif note == true then
        agreed = agreed + 1
    elseif note == 7 then
        sevens = sevens + 1
    end
end
print(("%d blank, %d agreed, %d sevens"):format(blank, agreed, sevens))
