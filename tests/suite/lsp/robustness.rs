use serde_json::{Value, json};

use super::{CURSOR, Client};
use crate::random::{self, Dice};
use crate::support::wait;

const METHODS: [&str; 13] = [
    "codeAction",
    "completion",
    "signatureHelp",
    "inlayHint",
    "hover",
    "definition",
    "references",
    "prepareRename",
    "rename",
    "documentSymbol",
    "foldingRange",
    "semanticTokens/full",
    "formatting",
];
const INTERNAL_ERROR: i32 = -32603;

#[test]
fn no_broken_message_ends_the_server() {
    let mut client = Client::new(&[]);
    client.type_in("a.aacs", "Br‸eak;");
    for (body, code) in
        [("{", -32700), ("", -32700), (&"[".repeat(9999), -32700), ("[]", -32600), (r#"{"id":null}"#, -32600)]
    {
        client.send(body);
        let response =
            std::iter::repeat_with(|| client.receive()).find(|message| message.get("id").is_some()).unwrap();
        assert_eq!(response["error"]["code"], code, "{body:.20}");
    }
    client.send_bytes(b"noise\xff\r\n\r\nContent-Length: -1\r\n\r\n{}Content-Length: 99999999999999\r\n\r\nContent-Length: 1\r\n\r\n{}");
    assert_eq!(client.request("no/such", json!(7))["error"]["code"], -32601);
    let (uri, far) = (client.uri("a.aacs"), json!({ "line": u64::MAX, "character": u64::MAX }));
    for params in [
        json!(null),
        json!({ "textDocument": { "uri": uri }, "position": { "line": -1 } }),
        json!({ "textDocument": { "uri": "file:///" } }),
        json!({ "textDocument": { "uri": uri }, "position": far, "range": { "start": far, "end": far }, "contentChanges": [{ "range": 1 }] }),
    ] {
        for method in ["didOpen", "didChange"] {
            client.notify(&format!("textDocument/{method}"), params.clone());
        }
        for method in METHODS {
            assert_ne!(
                client.request(&format!("textDocument/{method}"), params.clone())["error"]["code"],
                INTERNAL_ERROR
            );
        }
    }
    assert_ne!(client.ask("hover"), Value::Null);
    client.send(r#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","text":"->\ud83d<-Brake;"}}}"#);
    assert_eq!(client.findings(), ["untitled:1:0:5 unknown-instruction"]);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    client.notify("exit", Value::Null);
    assert_eq!(wait(&mut client.server).unwrap().code(), Some(0));
}

#[test]
fn every_request_is_answered_anywhere_in_damaged_scripts() {
    let mut client = Client::new(&[]);
    for seed in 0..random::count_of(60) {
        let (mut letters, mut dice) =
            (Vec::from_iter(random::game(seed).0.chars().take(1500)), Dice::new(seed));
        for _ in 0..12 {
            let place = dice.below(letters.len());
            letters[place] = dice
                .pick(&['\n', ';', '"', '“', '<', '>', '(', '{', '[', ']', '|', '-', '#', '😀', '@', '\'']);
        }
        let place = dice.below(letters.len());
        letters.insert(place, CURSOR);
        client.type_in("a.aacs", &String::from_iter(letters)).place["newName"] = "new".into();
        for method in METHODS {
            let response = client.request(&format!("textDocument/{method}"), client.place.clone());
            let may_refuse = method.ends_with("ename") && response["error"]["code"] != INTERNAL_ERROR;
            assert!(response["error"].is_null() || may_refuse, "seed {seed}, {method}: {response}");
        }
    }
}
