local bit = require("bit")

--- Multiplies at 32 bits. The halves keep each product exact in a double.
---@param a integer
---@param b integer
---@return integer
local function multiply(a, b)
    return bit.lshift(a * bit.rshift(b, 16), 16) + bit.tobit(a * bit.band(b, 0xffff))
end

local seed, x, y, bumps, homecomings = 2024, 0, 0, 0, 0
for _ = 1, 40000000 do
    seed = bit.tobit(multiply(seed, 1103515245) + 12345)
    if seed < -1000000000 then
        x = x - 1
    elseif seed < 0 then
        y = y - 1
    elseif seed < 1000000000 then
        y = y + 1
    else
        x = x + 1
    end

    if x * x + y * y > 2500 then
        x = math.modf(x / 2)
        y = math.modf(y / 2)
        bumps = bumps + 1
    elseif x == 0 and y == 0 then
        homecomings = homecomings + 1
    end
end
print(("At %d,%d after %d bumps and %d homecomings"):format(x, y, bumps, homecomings))
