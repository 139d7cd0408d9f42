---@param a integer
---@param b integer
---@return integer
local function common_divisor(a, b)
    while b > 0 do
        a, b = b, a % b
    end
    return a
end

local total = 0
for i = 0, 1999 do
    for j = 0, 1999 do
        total = total + common_divisor(i * 7919 + 100003, j * 4099 + 17)
    end
end
print(("The divisors add up to %d"):format(total))
