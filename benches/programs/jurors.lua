local floor = math.floor
local jurors = {}
for seat = 0, 23 do jurors[seat] = seat * 40 end
local seed, heard = 9, 0
for _ = 1, 30000000 do
    seed = (seed * 75 + 74) % 65537
    local seat = floor(seed / 2731)
    local doubt = floor((jurors[seat] + jurors[seed % 24] + seat) / 3)
    jurors[seat] = doubt
    heard = heard + doubt
end
print(("%d doubts heard, and the foreman has %d"):format(heard, jurors[0]))
