use serde_json::{Value, json};

use super::{CURSOR, Client, applied, file_name, items, start};

const PICTURE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="3"/>"#;
const SCENES: &str = "Frame:[\"Opening\"]< Set #(tries) = 0; RevealRecord:[\"Cup\"]; >;\n";
const SETTINGS: &str = "[[evidence]]\nname = 'Cup'\ndescription = \"![Chipped](http://example.invalid)\"\n";

fn case() -> Client {
    Client::new(&[
        ("Prelude.aacs", "@Include 'parts/scenes.aacs'\nPlayFrame:[\"Opening\"];\n"),
        ("parts/scenes.aacs", SCENES),
        ("case.toml", SETTINGS),
        ("Assets/Locations/Main Hall.svg", PICTURE),
        ("Assets/Characters/Ida/Glad.svg", PICTURE),
        ("Assets/Characters/Bo/Glum.svg", PICTURE),
    ])
}

fn prelude(rest: &str) -> String {
    format!("@Include 'parts/scenes.aacs'\n{rest}")
}

#[test]
fn findings_are_of_the_whole_case_with_its_unsaved_text() {
    let mut client = Client::new(&[
        ("main.aacs", "@Include 'b.aacs'\nPlayFrame:[\"A\"];"),
        ("b.aacs", "Frame:[\"A\"]<Break;>;"),
    ]);
    assert_eq!(client.type_in("b.aacs", "Frame:[\"A\"]<Break;>;").findings(), [""; 0]);
    let range = json!({ "start": { "line": 0, "character": 8 }, "end": { "line": 0, "character": 9 } });
    let document = json!({ "uri": client.uri("b.aacs"), "version": 2 });
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": "Other" }] }),
    );
    assert_eq!(client.findings(), ["b.aacs:0:7 never-played", "main.aacs:1:11 undefined-id"]);
    client.notify("textDocument/didClose", json!({ "textDocument": document }));
    assert_eq!(client.findings(), [""; 0]);
    assert_eq!(client.type_in("new.aacs", "Brake;").findings(), ["new.aacs:0:0 unknown-instruction"]);
}

#[test]
fn columns_are_utf_16_unless_another_unit_is_agreed() {
    for (offered, agreed, column) in
        [(json!(null), "utf-16", 14), (json!(["x", "utf-8"]), "utf-8", 17), (json!(["utf-32"]), "utf-32", 13)]
    {
        let mut client = Client::offering(&[], json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        assert_eq!(
            client.type_in("a.aacs", "Break;\r\nDT:[-|\"é😀\"]; Brake;").findings(),
            [format!("a.aacs:1:{column} unknown-instruction")]
        );
    }
}

#[test]
fn fixes_are_code_actions() {
    let mut client = case();
    for (wrong, right) in [
        ("Brek;", "Break;"),
        ("Break\nBreak;", "Break;\nBreak;"),
        ("PlayFrame:[\"Openning\"];", "PlayFrame:[\"Opening\"];"),
        ("DT:[-|\"😀 #(tires)\"];", "DT:[-|\"😀 #(tries)\"];"),
        ("DT:[-|\"#redHi\"];", "DT:[-|\"#RedHi\"];"),
        ("DT:[\"a\",\"b\"];", "DT:[\"a\"|\"b\"];"),
        ("If #(tries) == 1 ( Break; );", "If #(tries) = 1 ( Break; );"),
        ("LL:[\"Main Hal\"];", "LL:[\"Main Hall\"];"),
    ] {
        let (text, uri) = (prelude(wrong), client.uri("Prelude.aacs"));
        let actions = client.type_in("Prelude.aacs", &text).ask("codeAction");
        assert_eq!(applied(&text, &actions[0]["edit"]["changes"][uri]), prelude(right));
    }
}

#[test]
fn completion_knows_what_fits_in_half_typed_text() {
    let mut client = case();
    for (typed, label, completed, unfit) in [
        ("DisplayT‸", "DisplayText", "DisplayText", "Opening"),
        ("Frame:[1]<\n Pla‸", "PlayFrame", "Frame:[1]<\n PlayFrame", "#(tries)"),
        ("PlayFrame:[\"Op‸\nDT:[-|\"a\"];", "Opening", "PlayFrame:[\"Opening\nDT:[-|\"a\"];", "Op"),
        ("Frame:[\"New\"]<>; BC:[\"a\"|-|-|-|‸", "New", "Frame:[\"New\"]<>; BC:[\"a\"|-|-|-|\"New\"", "Cup"),
        ("If #(t‸", "tries", "If #(tries)", "Break"),
        ("If 1 < ‸", "tries", "If 1 < #(tries)", "Break"),
        ("DT:[-|\"é #(‸)\"];", "tries", "DT:[-|\"é #(tries)\"];", "Red"),
        ("DT:[-|\"a #R‸", "Red", "DT:[-|\"a #Red", "Blue"),
        ("DT:[-|\"a\"|‸", "true", "DT:[-|\"a\"|true", "Ida"),
        ("PE:[\"‸\"];", "Cup", "PE:[\"Cup\"];", "Opening"),
        ("LL:[\"main h‸\"];", "Main Hall", "LL:[\"Main Hall\"];", "Ida"),
        ("LC:[-|0|0|\"‸", "Ida", "LC:[-|0|0|\"Ida", "Glad"),
        ("LC:[-|0|0|\"Ida\"|\"‸", "Glad", "LC:[-|0|0|\"Ida\"|\"Glad", "Glum"),
        (
            "LC:[\"L\"|0|0|\"Bo\"];SetChar:[\"‸\"|\"L\"];",
            "Glum",
            "LC:[\"L\"|0|0|\"Bo\"];SetChar:[\"Glum\"|\"L\"];",
            "Glad",
        ),
        ("Investigation:[1]< Talking:< ‸", "Topic", "Investigation:[1]< Talking:< Topic", "Move"),
        ("MoodMatrix:[1]< S1:{Break|\"‸", "Sad", "MoodMatrix:[1]< S1:{Break|\"Sad", "Break"),
        ("Topic:{\"a\"|Pl‸", "PlayFrame", "Topic:{\"a\"|PlayFrame", "If"),
    ] {
        let text = prelude(typed);
        let list = client.type_in("Prelude.aacs", &text).ask("completion");
        let labelled = |label| items(&list["items"]).find(|item| item["label"] == label);
        let edit = &labelled(label).unwrap_or_else(|| panic!("{typed}: {list}"))["textEdit"];
        assert_eq!(applied(&text.replace(CURSOR, ""), &json!([edit])), prelude(completed));
        assert_eq!(labelled(unfit), None, "{typed}");
    }
    assert_eq!(client.type_in("Prelude.aacs", "-> Pla‸ <-").ask("completion")["items"], json!([]));
}

#[test]
fn parameters_are_named_while_typing_and_in_the_text() {
    let mut client = case();
    for (typed, active) in [
        ("DT:[\"a|b\"|\"c|‸", "speech: text"),
        ("MoveChar:[10|‸", "y: number = 0"),
        ("PlayFrame:[1|2|‸", "id: text…"),
        ("Topic:{\"a\"|DT:[-|\"b\"]|-|‸", "hidden: boolean = false"),
        ("Topic:{\"a\"|Shake:[‸", "intensity: number = 10"),
    ] {
        let help = client.type_in("Prelude.aacs", typed).ask("signatureHelp");
        let signature = &help["signatures"][0];
        let [from, to] = [0, 1].map(|end| {
            signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize]["label"][end]
                .as_u64()
                .unwrap() as usize
        });
        assert_eq!(
            String::from_iter(signature["label"].as_str().unwrap().chars().take(to).skip(from)),
            active
        );
    }
    assert_eq!(client.type_in("Prelude.aacs", "Shake:[1];‸").ask("signatureHelp"), Value::Null);
    let hints =
        client.type_in("Prelude.aacs", "DT:[-|\"😀\"|true]; PE:[2]; CE:[\"a\"|1]<>;").ask("inlayHint");
    let hints = items(&hints)
        .map(|hint| format!("{}{}", hint["label"].as_str().unwrap(), hint["position"]["character"]));
    assert_eq!(Vec::from_iter(hints), ["speaker:4", "speech:6", "still:11", "mode:22", "mode:34"]);
}

#[test]
fn hover_shows_parameters_and_pictures_and_keeps_text_as_text() {
    let mut client = case();
    for (typed, shown) in [
        ("Sha‸ke:[1];", "Shake:[intensity: number = 10|duration: number = 200]\n```\n\nShakes the screen."),
        ("LL:[\"main ‸hall\"];", "/my%20caf%C3%A9/Assets/Locations/Main%20Hall.svg)"),
        ("LC:[-|0|0|\"Bo\"]; SetChar:[\"Gl‸um\"];", "/Bo/Glum.svg)"),
        ("PE:[\"C‸up\"|1];", r"\!\[Chipped\](http"),
        ("DT:[-|\"#(tr‸ies)\"];", "First set at scenes.aacs:1."),
    ] {
        let hover = client.type_in("Prelude.aacs", &prelude(typed)).ask("hover");
        assert!(
            hover["contents"]["value"].as_str().is_some_and(|text| text.contains(shown)),
            "{typed}: {hover}"
        );
    }
}

#[test]
fn names_are_followed_and_renamed_across_files() {
    let mut client = case();
    let places = |list: Value| {
        Vec::from_iter(
            items(&list).map(|place| format!("{}:{}", file_name(&place["uri"]), start(&place["range"]))),
        )
    };
    assert_eq!(
        places(client.type_in("Prelude.aacs", &prelude("PlayFrame:[\"Op‸ening\"];")).ask("definition")),
        ["scenes.aacs:0:8"]
    );
    assert_eq!(places(client.ask("references")), ["Prelude.aacs:1:12", "scenes.aacs:0:8"]);
    assert_eq!(
        places(client.type_in("Prelude.aacs", "@Include 'parts/sc‸enes.aacs'").ask("definition")),
        ["scenes.aacs:0:0"]
    );
    for (typed, new, renamed, others) in [
        (
            "Frame:[Open‸ing]; Set #(n) = \"Opening\"; Frame:[#(n)]; DT:[-|\"Opening\"]; CE:[\"Opening\"];",
            "Act 1",
            "Frame:[\"Act 1\"]; Set #(n) = \"Act 1\"; Frame:[#(n)]; DT:[-|\"Opening\"]; CE:[\"Opening\"];",
            vec![("parts/scenes.aacs", SCENES, SCENES.replace("Opening", "Act 1"))],
        ),
        (
            "DT:[-|\"😀#(tries) tries\"]; RNG:[\"tries\"|1|2]; If ‸#(tries) (); -> #(tries) <-",
            "#(é)",
            "DT:[-|\"😀#(é) tries\"]; RNG:[\"é\"|1|2]; If #(é) (); -> #(tries) <-",
            vec![("parts/scenes.aacs", SCENES, SCENES.replace("tries", "é"))],
        ),
        (
            "Set #(a) = \"Op‸ening\"; Set #(b) = #(a); If \"Opening\" = #(a) ( Frame:[#(b)]; );",
            "B",
            "Set #(a) = \"B\"; Set #(b) = #(a); If \"B\" = #(a) ( Frame:[#(b)]; );",
            vec![],
        ),
        (
            "HR:[\"C‸up\"]; If #(Sys_SelectedRecord) = \"Cup\" ();",
            "Bo's mug",
            "HR:[\"Bo's mug\"]; If #(Sys_SelectedRecord) = \"Bo's mug\" ();",
            vec![("case.toml", SETTINGS, SETTINGS.replace("'Cup'", "\"Bo's mug\""))],
        ),
    ] {
        client.type_in("Prelude.aacs", &prelude(typed)).place["newName"] = new.into();
        let changes = client.ask("rename")["changes"].take();
        let original = prelude(typed).replace(CURSOR, "");
        for (name, before, after) in
            others.into_iter().chain([("Prelude.aacs", &*original, prelude(renamed))])
        {
            let (_, edits) =
                changes.as_object().unwrap().iter().find(|(uri, _)| uri.ends_with(name)).unwrap();
            assert_eq!(applied(before, edits), after);
        }
    }
    for (typed, new) in [
        ("Set #(a‸) = 1;", "tries"),
        ("Set #(a‸) = 1;", "a b"),
        ("Frame:[\"a‸\"]<>;", "GameOver"),
        ("Frame:[\"a‸\"]<>;", "\""),
        ("LL:[\"a‸\"];", "b"),
        ("Frame:[\"F‸2\"]<>; Set #(a) = \"F\" + 2; Frame:[#(a)];", "b"),
        ("Frame:[‸1]<>; Set #(a) = 1; Frame:[#(a)];", "b"),
        ("Frame:[\"‸F\"]<>; Set #(a) = \"F\"; Frame:[#(a)]; RR:[#(a)];", "b"),
        ("RR:[\"‸Key\"]; Set #(a) = \"b\"; HR:[#(a)];", "b"),
    ] {
        client.type_in("Prelude.aacs", &prelude(typed)).place["newName"] = new.into();
        assert_eq!(
            client.request("textDocument/rename", client.place.clone())["error"]["code"],
            -32803,
            "{new}"
        );
    }
}

#[test]
fn the_shape_of_a_file_gives_its_outline_folds_colours_and_layout() {
    let mut client = case();
    let text = "-> a\r\nb <-\r\nInvestigation:[\"Hall\"]<\r\nTalking:<\r\nTopic:{\"Tea\"|DT:[-|\"😀#Red\"]|-|false};\r\n>\r\n>;";
    let outline = client.type_in("Prelude.aacs", text).ask("documentSymbol");
    let section = &outline[0]["children"][0];
    assert_eq!(
        [&outline[0]["name"], &section["name"], &section["children"][0]["name"]],
        ["Hall", "Talking", "Tea"]
    );
    let folds = json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, { "startLine": 2, "endLine": 5 }, { "startLine": 3, "endLine": 4 }]);
    assert_eq!(client.ask("foldingRange"), folds);
    let data = Vec::from_iter(
        items(&client.ask("semanticTokens/full")["data"]).map(|number| number.as_u64().unwrap() as usize),
    );
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let tokens = data.chunks(5).map(|token| {
        format!("{},{},{} {}", token[0], token[1], token[2], legend[token[3]].as_str().unwrap())
    });
    let expected = "0,0,4 comment|1,0,4 comment|1,0,13 keyword|0,15,6 class|1,0,7 property|1,0,5 property|0,7,5 string|0,6,2 function|\
                    0,6,3 string|0,3,4 macro|0,4,1 string|0,5,5 keyword";
    assert_eq!(Vec::from_iter(tokens).join("|"), expected);
    let formatted = text
        .replace("\nTalking", "\n    Talking")
        .replace("\nTopic", "\n        Topic")
        .replace("\n>\r", "\n    >\r")
        + "\r\n";
    assert_eq!(applied(text, &client.ask("formatting")), formatted);
}
