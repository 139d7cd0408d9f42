function main() {
  let newestFirst = "";
  let record = "";
  for (let line = 0; line < 2000000; line++) {
    newestFirst = `Q${line}? ${newestFirst}`;
    const before = record;
    record += `A${line}. `;
    if (line % 7 === 0) record = before;
  }
  console.log(newestFirst);
  console.log(record);
}

main();
