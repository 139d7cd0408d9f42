local seed, trials, acquittals, penalties, patience, doubt = 1, 0, 0, 0, 0, 0
local testimony, press, object, verdict

---@return integer
local function roll()
    seed = (seed * 75 + 74) % 65537
    return math.floor(seed / 656)
end

local function penalty()
    patience = patience - 1
    penalties = penalties + 1
end

local function opening()
    patience, doubt = 5, 0
    if trials < 1500000 then return testimony() end
end

function testimony()
    if roll() < 60 then return press() end
    return object()
end

function press()
    if roll() < 20 then doubt = doubt + 1 end
    return testimony()
end

function object()
    if roll() < 35 then doubt = doubt + 3 else penalty() end
    if patience == 0 or doubt > 9 then return verdict() end
    return testimony()
end

function verdict()
    trials = trials + 1
    if doubt > 9 then acquittals = acquittals + 1 end
    return opening()
end

opening()
print(("%d acquittals and %d penalties in %d trials"):format(acquittals, penalties, trials))
