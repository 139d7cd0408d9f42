local docket, seed, closed = "", 21, 0
for _ = 1, 200000 do
    seed = (seed * 75 + 74) % 65537
    local entry = "case " .. math.floor(seed / 32) .. ";"
    local first, last = docket:find(entry, 1, true)
    if first then
        docket = docket:sub(1, first - 1) .. docket:sub(last + 1)
        closed = closed + 1
    else
        docket = docket .. entry
    end
end
print(("%d closed, leaving %s"):format(closed, docket))
