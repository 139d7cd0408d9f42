function main() {
  let seed = 3;
  let score = 0;
  let clues = 0;
  let next = "NorthHall";
  for (let moves = 1; moves < 25000000; moves++) {
    seed = (seed * 75 + 74) % 65537;
    switch (next) {
      case "NorthHall": clues++; score -= 6; next = "NorthStairs"; break;
      case "NorthStairs": if (clues > 3) { clues = 0; next = "NorthGallery"; break; } next = "NorthOffice"; break;
      case "NorthOffice": clues++; score -= 1; next = "NorthArchive"; break;
      case "NorthArchive": clues++; score -= 3; next = "NorthGarden"; break;
      case "NorthGarden": score += 8; next = "NorthCellar"; break;
      case "NorthCellar": score += 8; next = "NorthGallery"; break;
      case "NorthGallery": if (clues > 5) { clues = 0; next = "NorthGarden"; break; } next = "NorthLobby"; break;
      case "NorthLobby": clues++; score -= 8; next = "SouthHall"; break;
      case "SouthHall": next = seed < 26582 ? "EastArchive" : "SouthStairs"; break;
      case "SouthStairs": clues++; score -= 5; next = "SouthOffice"; break;
      case "SouthOffice": if (clues > 4) { clues = 0; next = "EastGallery"; break; } next = "SouthArchive"; break;
      case "SouthArchive": if (clues > 5) { clues = 0; next = "WestLobby"; break; } next = "SouthGarden"; break;
      case "SouthGarden": next = seed < 28271 ? "UpperHall" : "SouthCellar"; break;
      case "SouthCellar": next = seed < 26619 ? "EastHall" : "SouthGallery"; break;
      case "SouthGallery": if (clues > 4) { clues = 0; next = "EastLobby"; break; } next = "SouthLobby"; break;
      case "SouthLobby": clues++; score -= 5; next = "EastHall"; break;
      case "EastHall": score += 6; next = "EastStairs"; break;
      case "EastStairs": score += 2; next = "EastOffice"; break;
      case "EastOffice": if (clues > 3) { clues = 0; next = "UpperArchive"; break; } next = "EastArchive"; break;
      case "EastArchive": next = seed < 15183 ? "WestCellar" : "EastGarden"; break;
      case "EastGarden": clues++; score -= 2; next = "EastCellar"; break;
      case "EastCellar": score += 4; next = "EastGallery"; break;
      case "EastGallery": if (clues > 6) { clues = 0; next = "NorthGallery"; break; } next = "EastLobby"; break;
      case "EastLobby": score += 4; next = "WestHall"; break;
      case "WestHall": clues++; score -= 1; next = "WestStairs"; break;
      case "WestStairs": clues++; score -= 4; next = "WestOffice"; break;
      case "WestOffice": score += 8; next = "WestArchive"; break;
      case "WestArchive": clues++; score -= 3; next = "WestGarden"; break;
      case "WestGarden": next = seed < 27832 ? "WestHall" : "WestCellar"; break;
      case "WestCellar": score += 8; next = "WestGallery"; break;
      case "WestGallery": if (clues > 8) { clues = 0; next = "NorthOffice"; break; } next = "WestLobby"; break;
      case "WestLobby": next = seed < 26577 ? "WestLobby" : "UpperHall"; break;
      case "UpperHall": next = seed < 10553 ? "EastArchive" : "UpperStairs"; break;
      case "UpperStairs": score += 2; next = "UpperOffice"; break;
      case "UpperOffice": score += 3; next = "UpperArchive"; break;
      case "UpperArchive": if (clues > 2) { clues = 0; next = "EastHall"; break; } next = "UpperGarden"; break;
      case "UpperGarden": clues++; score -= 8; next = "UpperCellar"; break;
      case "UpperCellar": clues++; score -= 2; next = "UpperGallery"; break;
      case "UpperGallery": next = seed < 21097 ? "EastHall" : "UpperLobby"; break;
      case "UpperLobby": if (clues > 4) { clues = 0; next = "WestStairs"; break; } next = "NorthHall"; break;
    }
  }
  console.log(`Score ${score} with ${clues} clues, outside ${next}`);
}

main();
