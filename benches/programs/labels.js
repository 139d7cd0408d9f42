function main() {
  let early = 0;
  let sevens = 0;
  let long = 0;
  let code = "";
  for (let i = 0; i < 2000000; i++) {
    const label = `Exhibit ${i}-${(i / 1000) | 0}`;
    code = label.replaceAll("Exhibit ", "").replaceAll("0", "");
    if (code.startsWith("12")) early++;
    if (code.endsWith("7")) sevens++;
    if (code.length > 10) long++;
  }
  console.log(`${early} early, ${sevens} sevens, ${long} long, last ${code}`);
}

main();
