local factors, largest = 0, 0
for offset = 0, 15000 - 1 do
    local rest, divisor = 900000000 + offset, 2
    while divisor * divisor <= rest do
        if rest % divisor == 0 then
            rest = rest / divisor
            factors = factors + 1
        else
            divisor = divisor + 1
        end
    end
    if rest > largest then largest = rest end
end
print(("%d small factors, and the largest prime is %d"):format(factors, largest))
