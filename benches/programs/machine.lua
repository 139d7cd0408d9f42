local floor = math.floor
local a, b, c, total = 1, 2, 3, 0
for round = 0, 1500000 - 1 do
    for step = 0, 39 do
        local lever = (step * 7 + round) % 16
        if lever == 0 then a = a + b
        elseif lever == 1 then b = b + 7
        elseif lever == 2 then a = a + c + 3
        elseif lever == 3 then c = floor(a / 4)
        elseif lever == 4 then b = b * 3
        elseif lever == 5 then c = c + b
        elseif lever == 6 then a = floor(a / 2)
        elseif lever == 7 then b = c + b
        elseif lever == 8 then c = c * 5 + 1
        elseif lever == 9 then a = b + c
        elseif lever == 10 then b = floor(b / 3)
        elseif lever == 11 then c = c + 11
        elseif lever == 12 then a = a * 2 + b
        elseif lever == 13 then b = a + 1
        elseif lever == 14 then c = floor(c / 8) + a
        else a = c
        end
    end
    total = (total + a + b + c) % 1000003
    a, b, c = floor(total / 10000), 2, 3
end
print(("The box shows %d"):format(total))
