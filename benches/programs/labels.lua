local early, sevens, long, code = 0, 0, 0, ""
for i = 0, 2000000 - 1 do
    local label = "Exhibit " .. i .. "-" .. math.floor(i / 1000)
    code = label:gsub("Exhibit ", ""):gsub("0", "")
    if code:sub(1, 2) == "12" then early = early + 1 end
    if code:sub(-1) == "7" then sevens = sevens + 1 end
    if #code > 10 then long = long + 1 end
end
print(("%d early, %d sevens, %d long, last %s"):format(early, sevens, long, code))
