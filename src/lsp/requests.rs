//! Each request about a document, from its parameters to its result.

use std::ops::Range;
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::positions::{Unit, object};
use super::workspace::Workspace;
use super::{semantic_tokens, uri};
use crate::lang;
use crate::lang::editor::{self, Case, CompletionKind, File, Heading, HeadingKind, Place};
use crate::source::{Disk, Edit, Sources};

/// An error response.
pub struct Refusal {
    pub code: i32,
    pub message: String,
}

impl Refusal {
    pub fn unreadable(message: String) -> Refusal {
        Refusal { code: -32700, message }
    }

    pub fn invalid(message: &str) -> Refusal {
        Refusal { code: -32600, message: message.to_owned() }
    }

    pub fn parameters(message: &str) -> Refusal {
        Refusal { code: -32602, message: message.to_owned() }
    }

    pub fn internal() -> Refusal {
        Refusal { code: -32603, message: "aacsc has a bug, and could not do that".to_owned() }
    }

    pub fn too_early() -> Refusal {
        Refusal { code: -32002, message: "`initialize` must come first".to_owned() }
    }

    fn failed(message: String) -> Refusal {
        Refusal { code: -32803, message }
    }
}

pub fn capabilities(unit: Unit) -> Value {
    let legend = json!({ "tokenTypes": semantic_tokens::LEGEND.map(|(_, name)| name), "tokenModifiers": [] });
    json!({
        "positionEncoding": unit.name(),
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "completionProvider": { "triggerCharacters": ["[", "|", "\"", "#", "("] },
        "signatureHelpProvider": { "triggerCharacters": ["[", "|", "{"] },
        "inlayHintProvider": true,
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "semanticTokensProvider": { "legend": legend, "full": true },
        "documentFormattingProvider": true,
    })
}

struct Request<'a> {
    workspace: &'a mut Workspace,
    params: &'a Value,
    file: Arc<File>,
    unit: Unit,
}

type Answer = Result<Value, Refusal>;

pub fn answer(workspace: &mut Workspace, method: &str, params: &Value) -> Answer {
    // With whether it applies to more than AACS scripts.
    let (handler, is_general): (fn(&mut Request) -> Answer, _) = match method.strip_prefix("textDocument/") {
        Some("codeAction") => (code_actions, true),
        Some("completion") => (completion, false),
        Some("signatureHelp") => (signature_help, false),
        Some("inlayHint") => (inlay_hints, false),
        Some("hover") => (hover, false),
        Some("definition") => (definition, true),
        Some("references") => (references, true),
        Some("prepareRename") => (prepare_rename, true),
        Some("rename") => (rename, true),
        Some("documentSymbol") => (symbols, false),
        Some("foldingRange") => (folding_ranges, false),
        Some("semanticTokens/full") => (semantic_tokens, false),
        Some("formatting") => (formatting, false),
        _ => return Err(Refusal { code: -32601, message: format!("there is no method `{method}`") }),
    };
    let uri = params["textDocument"]["uri"]
        .as_str()
        .ok_or_else(|| Refusal::parameters("the document has no `uri`"))?;
    let file =
        workspace.documents.named(uri).map(|document| document.file.clone()).or_else(|| saved_file(uri));
    match file.filter(|file| is_general || file.is_script()) {
        Some(file) => handler(&mut Request { unit: workspace.unit, workspace, params, file }),
        None => Ok(Value::Null),
    }
}

fn saved_file(uri: &str) -> Option<Arc<File>> {
    let (path, mut sources) =
        (uri::to_path(uri).canonicalize().ok().filter(|path| path.is_file())?, Sources::default());
    let loaded = sources.read(&Disk, &path).ok()?;
    Some(File::new(path, sources.file(loaded.file).text.clone()))
}

impl Request<'_> {
    fn offset(&self) -> Result<usize, Refusal> {
        let offset = self.unit.offset(&self.file.source, &self.params["position"]);
        offset.ok_or_else(|| Refusal::parameters("the position needs a `line` and a `character`"))
    }

    fn offsets(&self) -> Result<Range<usize>, Refusal> {
        let range = self.unit.offsets(&self.file.source, &self.params["range"]);
        range.ok_or_else(|| Refusal::parameters("the range needs a `start` and an `end`"))
    }

    fn range(&self, range: Range<usize>) -> Value {
        self.unit.range(&self.file.source, range)
    }

    fn case(&mut self) -> Case {
        self.workspace.case_of(&self.file)
    }

    /// For an answer that would be wrong if an `@Include` had just changed.
    fn up_to_date_case(&mut self) -> Case {
        self.workspace.settle();
        self.case()
    }

    fn uri_of(&self, file: &File) -> String {
        self.workspace.documents.uri_of(&file.source.path)
    }

    fn locations(&self, places: Vec<Place>) -> Value {
        let location = |Place { file, range }| {
            object([("uri", self.uri_of(&file).into()), ("range", self.unit.range(&file.source, range))])
        };
        places.into_iter().map(location).collect()
    }
}

fn markdown(text: Option<String>) -> Value {
    text.map_or(Value::Null, |text| json!({ "kind": "markdown", "value": text }))
}

fn code_actions(request: &mut Request) -> Answer {
    request.workspace.settle();
    let (source, asked) = (&request.file.source, request.offsets()?);
    // Terminal editors ask at the cursor, which may be anywhere on the line.
    let lines = source.line_range(asked.start as u32).start..=source.line_range(asked.end as u32).end;
    let findings = request.workspace.findings().get(&source.path).into_iter().flatten();
    let here =
        findings.filter(|finding| finding.range.start <= *lines.end() && finding.range.end >= *lines.start());
    let actions = here.filter_map(|finding| {
        let (title, edit) = finding.fix.as_ref()?;
        let edit = json!({ "changes": { request.uri_of(&request.file): [edit] } });
        Some(json!({ "title": title, "kind": "quickfix", "isPreferred": true, "diagnostics": [finding.diagnostic], "edit": edit }))
    });
    Ok(actions.collect())
}

fn completion(request: &mut Request) -> Answer {
    let list = editor::complete(&request.case(), &request.file, request.offset()?);
    let range = request.range(list.range);
    let items = list.items.into_iter().map(|item| {
        let kind = match item.kind {
            CompletionKind::Instruction => 3,
            CompletionKind::Variable => 6,
            CompletionKind::Value => 12,
            CompletionKind::Keyword => 14,
            CompletionKind::Asset => 17,
            CompletionKind::Name => 18,
        };
        // Variables fit nearly everywhere, and are the least likely.
        let order = format!("{}{}", u8::from(item.kind == CompletionKind::Variable), item.label);
        object([
            ("label", item.label.into()),
            ("kind", kind.into()),
            ("sortText", order.into()),
            ("detail", item.detail.into()),
            ("documentation", markdown(item.documentation)),
            ("textEdit", object([("range", range.clone()), ("newText", item.text.into())])),
        ])
    });
    Ok(object([("isIncomplete", list.is_cut.into()), ("items", items.collect())]))
}

fn signature_help(request: &mut Request) -> Answer {
    let Some((signature, active)) = editor::signature(request.file.text(), request.offset()?) else {
        return Ok(Value::Null);
    };
    // Offsets, since a hybrid's slots all have one name.
    let offsets =
        |range: &Range<usize>| [range.start, range.end].map(|at| request.unit.length(&signature.label[..at]));
    let parameters = signature.parameters.iter().map(|range| json!({ "label": offsets(range) })).collect();
    let described = object([
        ("parameters", parameters),
        ("label", signature.label.into()),
        ("documentation", markdown(signature.summary)),
    ]);
    Ok(json!({ "signatures": [described], "activeSignature": 0, "activeParameter": active }))
}

fn inlay_hints(request: &mut Request) -> Answer {
    let names = editor::parameter_names(request.file.text(), request.offsets()?).into_iter();
    let hint = |(offset, name)| {
        let position = request.unit.position(&request.file.source, offset);
        object([
            ("position", position),
            ("label", format!("{name}:").into()),
            ("kind", 2.into()),
            ("paddingRight", true.into()),
        ])
    };
    Ok(names.map(hint).collect())
}

fn hover(request: &mut Request) -> Answer {
    let Some(hover) = editor::hover(&request.case(), &request.file, request.offset()?) else {
        return Ok(Value::Null);
    };
    let code = hover.code.map(|code| format!("```\n{code}\n```"));
    let notes = hover.notes.iter().map(|note| as_plain_markdown(note));
    let picture = hover.picture.map(|path| format!("![]({})", uri::of_path(&path)));
    let text = Vec::from_iter(code.into_iter().chain(hover.summary).chain(notes).chain(picture)).join("\n\n");
    Ok(object([("contents", markdown(Some(text))), ("range", request.range(hover.range))]))
}

/// So that a script's text makes no link, picture or markup.
fn as_plain_markdown(text: &str) -> String {
    text.chars()
        .flat_map(|letter| "\\`*_[]<>#!&|~".contains(letter).then_some('\\').into_iter().chain([letter]))
        .collect()
}

fn definition(request: &mut Request) -> Answer {
    let places = editor::definitions(&request.up_to_date_case(), &request.file, request.offset()?);
    Ok(request.locations(places))
}

fn references(request: &mut Request) -> Answer {
    let with_definitions = request.params["context"]["includeDeclaration"] != false;
    let places =
        editor::references(&request.up_to_date_case(), &request.file, request.offset()?, with_definitions);
    Ok(request.locations(places))
}

fn prepare_rename(request: &mut Request) -> Answer {
    let range =
        editor::renamed_range(&request.case(), &request.file, request.offset()?).map_err(Refusal::failed)?;
    Ok(request.range(range))
}

fn rename(request: &mut Request) -> Answer {
    let new =
        request.params["newName"].as_str().ok_or_else(|| Refusal::parameters("there is no `newName`"))?;
    let edits = editor::rename(&request.up_to_date_case(), &request.file, request.offset()?, new)
        .map_err(Refusal::failed)?;
    let mut changes = Map::new();
    for (Place { file, range }, text) in edits {
        let edit = object([("range", request.unit.range(&file.source, range)), ("newText", text.into())]);
        if let Value::Array(edits) =
            changes.entry(request.uri_of(&file)).or_insert_with(|| Value::Array(Vec::new()))
        {
            edits.push(edit);
        }
    }
    Ok(object([("changes", changes.into())]))
}

fn symbols(request: &mut Request) -> Answer {
    fn convert(request: &Request, headings: Vec<Heading>) -> Value {
        let symbol = |heading: Heading| {
            let kind = match heading.kind {
                HeadingKind::Sequence => 5,
                HeadingKind::Part => 8,
                HeadingKind::Frame => 12,
            };
            object([
                ("name", heading.name.into()),
                ("detail", heading.detail.into()),
                ("kind", kind.into()),
                ("range", request.range(heading.range)),
                ("selectionRange", request.range(heading.name_range)),
                ("children", convert(request, heading.children)),
            ])
        };
        headings.into_iter().map(symbol).collect()
    }
    Ok(convert(request, editor::outline(request.file.text())))
}

fn folding_ranges(request: &mut Request) -> Answer {
    let fold = |(range, is_comment): (Range<usize>, bool)| {
        let [first, last] = [range.start, range.end].map(|at| request.file.source.line(at as u32) - 1);
        // A block's closing bracket stays in sight.
        let last = if is_comment { last } else { last.saturating_sub(1) };
        let kind = is_comment.then_some("comment");
        (last > first)
            .then(|| object([("startLine", first.into()), ("endLine", last.into()), ("kind", kind.into())]))
    };
    Ok(editor::folds(request.file.text()).into_iter().filter_map(fold).collect())
}

fn semantic_tokens(request: &mut Request) -> Answer {
    Ok(object([("data", semantic_tokens::packed(&request.file, request.unit).into())]))
}

fn formatting(request: &mut Request) -> Answer {
    let text = request.file.text();
    // An editor that shows a byte-order mark must keep it.
    let mark = text.len() - text.trim_start_matches('\u{feff}').len();
    let edits =
        lang::format_text(&text[mark..]).map_err(|error| Refusal::failed(error.message_with_help()))?;
    let has_crlf =
        request.workspace.documents.at(&request.file.source.path).is_some_and(|document| document.has_crlf);
    let edit = |edit: Edit| {
        let text = if has_crlf { edit.text.replace('\n', "\r\n") } else { edit.text };
        object([
            ("range", request.range(edit.range.start + mark..edit.range.end + mark)),
            ("newText", text.into()),
        ])
    };
    Ok(edits.into_iter().map(edit).collect())
}
