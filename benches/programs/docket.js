function main() {
  let docket = "";
  let seed = 21;
  let closed = 0;
  for (let day = 0; day < 200000; day++) {
    seed = (seed * 75 + 74) % 65537;
    const entry = `case ${seed >> 5};`;
    const at = docket.indexOf(entry);
    if (at < 0) {
      docket += entry;
    } else {
      docket = docket.slice(0, at) + docket.slice(at + entry.length);
      closed++;
    }
  }
  console.log(`${closed} closed, leaving ${docket}`);
}

main();
