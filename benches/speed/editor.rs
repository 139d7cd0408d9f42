//! How long the language server keeps a writer waiting, in a large case.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::large_scripts::SHAPES;
use crate::measure::{AACSC, Bench, Result};
use crate::table::{Table, time};

const KEYSTROKES: usize = 20;

pub fn while_typing(bench: &Bench) -> Result<()> {
    if !bench.wants("editor", "typing") {
        return Ok(());
    }
    let mut table = Table::new(
        "The language server, 50,000 lines in one file",
        &["After a keystroke", "Median", "Worst"],
    );
    let text = (SHAPES[0].script)(SHAPES[0].size);
    let (uri, last_line) =
        (format!("file://{}", bench.path("case/Prelude.aacs").display()), text.lines().count());
    let mut server = Command::new(AACSC).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (input, output) = server.stdin.take().zip(server.stdout.take()).ok_or("the server has no pipes")?;
    let mut client = Client { input, output: BufReader::new(output) };
    client.send(json!({ "id": 0, "method": "initialize", "params": {} }))?;
    client.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": { "uri": uri, "version": 0, "text": text } } }))?;
    client.receive(|message| message["params"]["version"] == 0)?;
    let at = |column: usize| json!({ "line": last_line, "character": column });
    let mut version = 0;
    for (name, typed) in
        [("a frame's ID", "PlayFrame:[\""), ("an instruction", "Dis"), ("a variable", "If #(")]
    {
        let (mut completions, mut findings) = (Vec::new(), Vec::new());
        for _ in 0..KEYSTROKES {
            version += 1;
            let (document, start) = (json!({ "uri": uri, "version": version }), Instant::now());
            let changes = json!([{ "range": { "start": at(0), "end": at(99) }, "text": typed }]);
            client.send(json!({ "method": "textDocument/didChange", "params": { "textDocument": document, "contentChanges": changes } }))?;
            client.send(json!({ "id": version, "method": "textDocument/completion", "params": { "textDocument": document, "position": at(99) } }))?;
            client.receive(|message| message["id"] == version)?["result"]["items"]
                .get(0)
                .ok_or("nothing was offered")?;
            completions.push(start.elapsed().as_secs_f64());
            client.receive(|message| message["params"]["version"] == version)?;
            findings.push(start.elapsed().as_secs_f64());
        }
        for (row, mut times) in [
            (format!("Completion of {name}"), completions),
            (format!("Findings, with {name} half typed"), findings),
        ] {
            times.sort_by(f64::total_cmp);
            table.row(&[&row, &time(times[KEYSTROKES / 2]), &time(times[KEYSTROKES - 1])]);
        }
    }
    drop(client);
    Ok(server.wait().map(drop)?)
}

struct Client {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Client {
    fn send(&mut self, message: Value) -> Result<()> {
        let body = message.to_string();
        Ok(self.input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let mut header = String::new();
            self.output.read_line(&mut header).and_then(|_| self.output.read_line(&mut header))?;
            let mut body = vec![0; header.trim_start_matches("Content-Length:").trim().parse()?];
            self.output.read_exact(&mut body)?;
            let message = serde_json::from_slice(&body)?;
            if is_wanted(&message) {
                return Ok(message);
            }
        }
    }
}
