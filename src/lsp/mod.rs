//! `aacsc lsp`: the Language Server Protocol on standard input and output.
//!
//! One thread reads messages, one answers them, and one at a time checks the open cases, so that no answer
//! waits for a check that it does not need. What the answers say comes from `lang::editor`.

mod documents;
mod findings;
mod positions;
mod requests;
mod semantic_tokens;
mod transport;
mod uri;
mod workspace;

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use serde_json::{Value, json};

use positions::Unit;
use requests::Refusal;
use workspace::Workspace;

/// Enough for the deepest nesting that a script may have.
const STACK_BYTES: usize = 16 << 20;

enum Event {
    /// A message, or what is wrong with it.
    Message(Result<Value, String>),
    Checked,
    InputEnded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

struct Server {
    phase: Phase,
    workspace: Workspace,
}

/// Says whether the client shut the server down before it left.
pub fn serve() -> bool {
    let (sender, events) = mpsc::channel();
    let mut server = Server { phase: Phase::New, workspace: Workspace::new(sender.clone()) };
    thread::spawn(move || read_all(&sender));
    loop {
        // Changes that have already arrived are taken before a check starts.
        let event = events.try_recv().unwrap_or_else(|_| {
            server.workspace.start_check();
            events.recv().unwrap_or(Event::InputEnded)
        });
        match event {
            Event::Message(Ok(message)) if message["method"] == "exit" => break,
            Event::Message(Ok(message)) => server.take(&message),
            Event::Message(Err(problem)) => respond(&Value::Null, Err(Refusal::unreadable(problem))),
            Event::Checked => server.workspace.take_check_if_done(),
            Event::InputEnded => break,
        }
    }
    server.phase == Phase::ShutDown
}

fn read_all(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    while let Some(message) = transport::read(&mut input) {
        _ = events.send(Event::Message(message));
    }
    _ = events.send(Event::InputEnded);
}

fn respond(id: &Value, result: Result<Value, Refusal>) {
    let mut response = json!({ "jsonrpc": "2.0", "id": id });
    match result {
        Ok(result) => response["result"] = result,
        Err(Refusal { code, message }) => response["error"] = json!({ "code": code, "message": message }),
    }
    transport::write(&response);
}

impl Server {
    fn take(&mut self, message: &Value) {
        let (id, params) = (message.get("id"), &message["params"]);
        let Some(method) = message["method"].as_str() else {
            if message.get("result").or(message.get("error")).is_none() {
                respond(id.unwrap_or(&Value::Null), Err(Refusal::invalid("a request needs a method")));
            }
            return;
        };
        // A bug in one feature must not cost the writer all the others.
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| match id {
            Some(_) => self.request(method, params),
            None if self.phase == Phase::Running => {
                self.workspace.take_notification(method, params).map(|()| Value::Null)
            }
            None => Ok(Value::Null),
        }));
        match (id, outcome.unwrap_or_else(|_| Err(Refusal::internal()))) {
            (Some(id), outcome) => respond(id, outcome),
            (None, Ok(_)) => {}
            (None, Err(Refusal { message, .. })) => transport::notify(
                "window/logMessage",
                json!({ "type": 1, "message": format!("{method}: {message}") }),
            ),
        }
    }

    fn request(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        match (self.phase, method) {
            (Phase::New, "initialize") => {
                self.phase = Phase::Running;
                self.workspace.unit = Unit::agreed(&params["capabilities"]["general"]["positionEncodings"]);
                let server = json!({ "name": "aacsc", "version": env!("CARGO_PKG_VERSION") });
                Ok(
                    json!({ "capabilities": requests::capabilities(self.workspace.unit), "serverInfo": server }),
                )
            }
            (Phase::New, _) => Err(Refusal::too_early()),
            (Phase::ShutDown, _) => Err(Refusal::invalid("the server has been shut down")),
            (Phase::Running, "initialize") => Err(Refusal::invalid("the server is already initialised")),
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => requests::answer(&mut self.workspace, method, params),
        }
    }
}
