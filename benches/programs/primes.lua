local primes = 0
for n = 2, 1200000 - 1 do
    local prime, divisor = true, 2
    while prime and divisor * divisor <= n do
        if n % divisor == 0 then prime = false end
        divisor = divisor + 1
    end
    if prime then primes = primes + 1 end
end

local coprime = 0
for i = 1, 2000 do
    for j = 1, 2000 do
        local a, b = i, j
        while b ~= 0 do
            a, b = b, a % b
        end
        if a == 1 then coprime = coprime + 1 end
    end
end
print(("%d primes, %d coprime pairs"):format(primes, coprime))
