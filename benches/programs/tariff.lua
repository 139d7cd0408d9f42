local FINES = {
    14, 1, 34, 48, 3, 11, 59, 16, 2, 4, 57, 52, 44, 10, 55, 45, 24, 16, 8, 22, 30, 46, 23, 18,
    26, 17, 23, 15, 55, 14, 56, 23, 52, 21, 15, 20, 47, 33, 27, 15, 37, 30, 54, 27, 32, 6, 30, 37,
}
local DAYS = {
    25, 11, 14, 18, 10, 29, 22, 20, 14, 12, 24, 27, 25, 2, 15, 26, 0, 6, 4, 17, 5, 19, 25, 22,
    27, 23, 0, 9, 16, 15, 4, 28, 27, 3, 28, 3, 12, 1, 2, 14, 23, 26, 29, 17, 9, 12, 29, 16,
}

local seed, fines, served = 5, 0, 0
for _ = 1, 40000000 do
    seed = (seed * 75 + 74) % 65537
    local offence = seed % 48 + 1
    fines = fines + FINES[offence]
    served = served + DAYS[offence]
end
print(("%d in fines, %d days served"):format(fines, served))
