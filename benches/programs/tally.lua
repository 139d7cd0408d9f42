local seed, slate, balance, streaks, wiped = 13, "", 0, 0, 0
for case = 0, 20000000 - 1 do
    seed = (seed * 75 + 74) % 65537
    balance = math.floor((balance * 3 + seed) / 4)
    slate = slate .. (case % 5 == 0 and "/" or balance > 32000 and "G" or "n")
    if slate:sub(-3) == "GGG" then streaks = streaks + 1 end
    if #slate > 24 then
        wiped = wiped + 1
        slate = "No. " .. wiped .. ": "
    end
end
print(("%d streaks, and the slate reads %s"):format(streaks, slate))
