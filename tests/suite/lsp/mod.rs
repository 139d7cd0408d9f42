//! `aacsc lsp`, by its protocol and through Neovim.

mod features;
mod neovim;
mod robustness;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Folder, aacsc};

/// Marks the cursor in a test's text.
const CURSOR: char = '‸';

struct Client {
    folder: Folder,
    server: Child,
    messages: Receiver<Value>,
    capabilities: Value,
    /// The latest, by file name.
    diagnostics: BTreeMap<String, Value>,
    count: u64,
    /// The file that was typed in last, and the cursor there.
    place: Value,
}

impl Client {
    fn new(files: &[(&str, &str)]) -> Client {
        Client::offering(files, json!({}))
    }

    fn offering(files: &[(&str, &str)], capabilities: Value) -> Client {
        let mut server = aacsc().arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 && output.read_line(&mut header).unwrap() > 0 {
                let mut body =
                    vec![0; std::mem::take(&mut header)["Content-Length:".len()..].trim().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
            }
        });
        let (folder, diagnostics) = (Folder::new(), BTreeMap::new());
        files.iter().for_each(|(name, text)| drop(folder.write(&format!("my café/{name}"), text)));
        let mut client = Client {
            folder,
            server,
            messages,
            capabilities: Value::Null,
            diagnostics,
            count: 0,
            place: Value::Null,
        };
        client.capabilities = client.request("initialize", json!({ "capabilities": capabilities }))["result"]
            ["capabilities"]
            .take();
        client.notify("initialized", json!({}));
        client
    }

    fn uri(&self, name: &str) -> String {
        let folder = self.folder.path().to_str().unwrap().replace('\\', "/");
        format!("file:///{}/my%20caf%C3%A9/{name}", folder.trim_start_matches('/'))
    }

    fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(Duration::from_secs(120)).expect("the server is silent");
        if message["method"] == "textDocument/publishDiagnostics" {
            self.diagnostics
                .insert(file_name(&message["params"]["uri"]), message["params"]["diagnostics"].clone());
        }
        message
    }

    /// Gives the whole response.
    fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string());
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == id).unwrap()
    }

    /// Opens a file with this unsaved text, and puts the cursor at its mark.
    fn type_in(&mut self, name: &str, text: &str) -> &mut Client {
        let before = text.split(CURSOR).next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let (uri, position) =
            (self.uri(name), json!({ "line": before.matches('\n').count(), "character": column }));
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "version": 1, "text": text.replace(CURSOR, "") } }),
        );
        let range =
            json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9999, "character": 0 } });
        self.place = json!({ "textDocument": { "uri": uri }, "position": position, "range": range });
        self
    }

    fn ask(&mut self, method: &str) -> Value {
        let mut response = self.request(&format!("textDocument/{method}"), self.place.clone());
        assert_eq!(response["error"], Value::Null, "{method}");
        response["result"].take()
    }

    /// Each as `FILE:LINE:COLUMN CODE`, once the text as it is has been checked.
    fn findings(&mut self) -> Vec<String> {
        self.ask("codeAction");
        let all = self.diagnostics.iter().flat_map(|(name, list)| items(list).map(move |each| (name, each)));
        all.map(|(name, each)| format!("{name}:{} {}", start(&each["range"]), each["code"].as_str().unwrap()))
            .collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        crate::support::wait(&mut self.server).expect("the server ends with its input");
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn file_name(uri: &Value) -> String {
    uri.as_str().unwrap().rsplit('/').next().unwrap().to_owned()
}

fn start(range: &Value) -> String {
    format!("{}:{}", range["start"]["line"], range["start"]["character"])
}

fn applied(text: &str, edits: &Value) -> String {
    let mut units = Vec::from_iter(text.encode_utf16());
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(|line| line.encode_utf16().count()).sum::<usize>()
            + position["character"].as_u64().unwrap() as usize
    };
    let mut edits = Vec::from_iter(items(edits));
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    for edit in edits.into_iter().rev() {
        units.splice(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap().encode_utf16(),
        );
    }
    String::from_utf16(&units).unwrap()
}
