local n, total = 0, 0

local function fibonacci()
    if n < 2 then
        total = total + n
    else
        n = n - 1
        fibonacci()
        n = n - 1
        fibonacci()
        n = n + 2
    end
end

for i = 0, 36 do
    n, total = i, 0
    fibonacci()
    print(("F(%d) = %d"):format(i, total))
end
