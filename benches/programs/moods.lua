local mood, stress, outbursts, relapses = "calm", 0, 0, 0
for question = 0, 60000000 - 1 do
    local before = mood
    if mood == "calm" then
        stress = stress + 3
        if stress > 10 then mood = "nervous" end
    elseif mood == "nervous" then
        if question % 3 == 0 then mood = "defensive" else stress = stress + 2 end
    elseif mood == "defensive" then
        mood = stress > 14 and "absolutely furious" or "nervous"
    elseif mood == "absolutely furious" then
        outbursts = outbursts + 1
        mood = "tearful"
    elseif mood == "tearful" then
        stress = stress - 7
        if stress < 5 then mood = "calm" end
    end
    if mood ~= before and mood == "nervous" then relapses = relapses + 1 end
end
print(("%d outbursts and %d relapses, ending %s"):format(outbursts, relapses, mood))
