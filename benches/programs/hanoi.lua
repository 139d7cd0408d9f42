local discs, from, to, moves, weight = 25, 1, 3, 0, 0

local function swap_goal() to = 6 - from - to end
local function swap_start() from = 6 - from - to end

local function move_one()
    moves = moves + 1
    if to == 3 then weight = weight + discs end
end

local function move_tower()
    if discs > 0 then
        discs = discs - 1
        swap_goal()
        move_tower()
        swap_goal()
        move_one()
        swap_start()
        move_tower()
        swap_start()
        discs = discs + 1
    end
end

move_tower()
print(("%d moves put a weight of %d on the last peg"):format(moves, weight))
