local bit = require("bit")

local steps_in_all = 0
for round = 0, 19 do
    local limit = round * 1000 + 80000
    local best, best_start = 0, 0
    for start = 1, limit - 1 do
        local n, steps = start, 0
        while n ~= 1 do
            if bit.band(n, 1) == 0 then
                n = bit.rshift(n, 1)
            else
                n = n * 3 + 1
            end
            steps = steps + 1
        end
        if steps > best then
            best, best_start = steps, start
        end
        steps_in_all = steps_in_all + steps
    end
    print(("Below %d: %d takes %d steps, %d so far"):format(limit, best_start, best, steps_in_all))
end
