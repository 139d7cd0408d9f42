local floor = math.floor
local found = 0
for base = 2, 36 do
    for number = 1, 400000 do
        local rest, sum = number, 0
        while rest > 0 do
            local quotient = floor(rest / base)
            sum = sum + rest - quotient * base
            rest = quotient
        end
        if number % sum == 0 then found = found + 1 end
    end
end
print(("%d found"):format(found))
