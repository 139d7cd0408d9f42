local phase, total, sealed, missing = 0, 0, 0, 0
for day = 0, 100000000 - 1 do
    ---@type integer|string|boolean|nil
    local exhibit
    if phase == 0 then
        exhibit = math.floor(day / 1000000)
    elseif phase == 1 then
        exhibit = "sealed"
    elseif phase == 2 then
        exhibit = total > 5000
    end
    phase = phase + 1
    if phase == 4 then phase = 0 end

    if exhibit == nil then
        missing = missing + 1
    elseif exhibit == "sealed" then
        sealed = sealed + 1
    elseif exhibit == true then
        total = total + 1
    elseif exhibit then
        total = total + exhibit
    end
end
print(("%d in all, %d sealed, %d missing"):format(total, sealed, missing))
