function main() {
  let mood = "calm";
  let stress = 0;
  let outbursts = 0;
  let relapses = 0;
  for (let question = 0; question < 60000000; question++) {
    const before = mood;
    switch (mood) {
      case "calm":
        stress += 3;
        if (stress > 10) mood = "nervous";
        break;
      case "nervous":
        if (question % 3 === 0) mood = "defensive";
        else stress += 2;
        break;
      case "defensive":
        mood = stress > 14 ? "absolutely furious" : "nervous";
        break;
      case "absolutely furious":
        outbursts++;
        mood = "tearful";
        break;
      case "tearful":
        stress -= 7;
        if (stress < 5) mood = "calm";
    }
    if (mood !== before && mood === "nervous") relapses++;
  }
  console.log(`${outbursts} outbursts and ${relapses} relapses, ending ${mood}`);
}

main();
