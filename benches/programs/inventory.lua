local pocket, seed, dropped, on_top = "", 7, 0, 0
for _ = 1, 3000000 do
    seed = (seed * 75 + 74) % 65537
    local tag = "<clue" .. math.floor(seed / 4096) .. ">"
    if pocket:sub(-#tag) == tag then on_top = on_top + 1 end
    local first, last = pocket:find(tag, 1, true)
    if first then
        pocket = pocket:sub(1, first - 1) .. pocket:sub(last + 1)
        dropped = dropped + 1
    else
        pocket = pocket .. tag
    end
end
print(("%d dropped, %d from the top, leaving %s"):format(dropped, on_top, pocket))
