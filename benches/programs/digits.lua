local palindromes, lucky = 0, 0
for number = 0, 25000000 - 1 do
    local rest, reversed, sum = number, 0, 0
    while rest > 0 do
        local digit = rest % 10
        reversed = reversed * 10 + digit
        sum = sum + digit
        rest = math.floor(rest / 10)
    end
    if reversed == number then palindromes = palindromes + 1 end
    if sum % 7 == 0 then lucky = lucky + 1 end
end
print(("%d palindromes, %d lucky numbers"):format(palindromes, lucky))
