local seed, score, clues = 3, 0, 0

---@type table<string, fun(): string>
local rooms = {
    NorthHall = function() clues = clues + 1; score = score - 6; return "NorthStairs" end,
    NorthStairs = function() if clues > 3 then clues = 0; return "NorthGallery" end return "NorthOffice" end,
    NorthOffice = function() clues = clues + 1; score = score - 1; return "NorthArchive" end,
    NorthArchive = function() clues = clues + 1; score = score - 3; return "NorthGarden" end,
    NorthGarden = function() score = score + 8; return "NorthCellar" end,
    NorthCellar = function() score = score + 8; return "NorthGallery" end,
    NorthGallery = function() if clues > 5 then clues = 0; return "NorthGarden" end return "NorthLobby" end,
    NorthLobby = function() clues = clues + 1; score = score - 8; return "SouthHall" end,
    SouthHall = function() return seed < 26582 and "EastArchive" or "SouthStairs" end,
    SouthStairs = function() clues = clues + 1; score = score - 5; return "SouthOffice" end,
    SouthOffice = function() if clues > 4 then clues = 0; return "EastGallery" end return "SouthArchive" end,
    SouthArchive = function() if clues > 5 then clues = 0; return "WestLobby" end return "SouthGarden" end,
    SouthGarden = function() return seed < 28271 and "UpperHall" or "SouthCellar" end,
    SouthCellar = function() return seed < 26619 and "EastHall" or "SouthGallery" end,
    SouthGallery = function() if clues > 4 then clues = 0; return "EastLobby" end return "SouthLobby" end,
    SouthLobby = function() clues = clues + 1; score = score - 5; return "EastHall" end,
    EastHall = function() score = score + 6; return "EastStairs" end,
    EastStairs = function() score = score + 2; return "EastOffice" end,
    EastOffice = function() if clues > 3 then clues = 0; return "UpperArchive" end return "EastArchive" end,
    EastArchive = function() return seed < 15183 and "WestCellar" or "EastGarden" end,
    EastGarden = function() clues = clues + 1; score = score - 2; return "EastCellar" end,
    EastCellar = function() score = score + 4; return "EastGallery" end,
    EastGallery = function() if clues > 6 then clues = 0; return "NorthGallery" end return "EastLobby" end,
    EastLobby = function() score = score + 4; return "WestHall" end,
    WestHall = function() clues = clues + 1; score = score - 1; return "WestStairs" end,
    WestStairs = function() clues = clues + 1; score = score - 4; return "WestOffice" end,
    WestOffice = function() score = score + 8; return "WestArchive" end,
    WestArchive = function() clues = clues + 1; score = score - 3; return "WestGarden" end,
    WestGarden = function() return seed < 27832 and "WestHall" or "WestCellar" end,
    WestCellar = function() score = score + 8; return "WestGallery" end,
    WestGallery = function() if clues > 8 then clues = 0; return "NorthOffice" end return "WestLobby" end,
    WestLobby = function() return seed < 26577 and "WestLobby" or "UpperHall" end,
    UpperHall = function() return seed < 10553 and "EastArchive" or "UpperStairs" end,
    UpperStairs = function() score = score + 2; return "UpperOffice" end,
    UpperOffice = function() score = score + 3; return "UpperArchive" end,
    UpperArchive = function() if clues > 2 then clues = 0; return "EastHall" end return "UpperGarden" end,
    UpperGarden = function() clues = clues + 1; score = score - 8; return "UpperCellar" end,
    UpperCellar = function() clues = clues + 1; score = score - 2; return "UpperGallery" end,
    UpperGallery = function() return seed < 21097 and "EastHall" or "UpperLobby" end,
    UpperLobby = function() if clues > 4 then clues = 0; return "WestStairs" end return "NorthHall" end,
}

local room = "NorthHall"
for _ = 2, 25000000 do
    seed = (seed * 75 + 74) % 65537
    room = rooms[room]()
end
print(("Score %d with %d clues, outside %s"):format(score, clues, room))
