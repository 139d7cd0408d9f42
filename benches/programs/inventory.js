function main() {
  let pocket = "";
  let seed = 7;
  let dropped = 0;
  let onTop = 0;
  for (let turn = 0; turn < 3000000; turn++) {
    seed = (seed * 75 + 74) % 65537;
    const tag = `<clue${(seed / 4096) | 0}>`;
    if (pocket.endsWith(tag)) onTop++;
    if (pocket.includes(tag)) {
      pocket = pocket.replace(tag, "");
      dropped++;
    } else {
      pocket += tag;
    }
  }
  console.log(`${dropped} dropped, ${onTop} from the top, leaving ${pocket}`);
}

main();
