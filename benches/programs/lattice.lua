local inside = 0
for x = 0, 599 do
    for y = 0, 599 do
        for z = 0, 599 do
            if x * x + y * y + z * z < 360000 then inside = inside + 1 end
        end
    end
end

local perimeters = 0
for c = 0, 999 do
    for b = 0, c - 1 do
        for a = 1, b - 1 do
            if a * a + b * b == c * c then perimeters = perimeters + a + b + c end
        end
    end
end
print(("%d points inside, and the perimeters add up to %d"):format(inside, perimeters))
