//! What the page can ask for.

use serde::Deserialize;

use crate::prompt::{Answer, Reply};

#[derive(Debug, PartialEq, Eq)]
pub enum Command {
    New,
    /// The play so far, again from its start.
    Resume,
    Load(String),
    Undo,
    /// `turn` is that of the prompt that it answers.
    Answer {
        turn: u64,
        reply: Reply,
    },
    More,
    /// This many speeches have begun since the last answer.
    Read(usize),
    /// The language of all later events. An unknown one is the original.
    Locale(String),
    Save,
    Quit,
}

/// Every field of every command. A tagged enum would put far more code in each game.
#[derive(Deserialize)]
struct Fields {
    command: String,
    save: Option<String>,
    turn: Option<u64>,
    option: Option<usize>,
    point: Option<(i32, i32)>,
    waited: Option<f64>,
    lines: Option<usize>,
    locale: Option<String>,
}

impl Command {
    pub fn parse(json: &str) -> Result<Command, String> {
        let fields: Fields =
            serde_json::from_str(json).map_err(|error| format!("That is not a command: {error}."))?;
        let point = fields.point.map(|(x, y)| Answer::Point(x, y));
        let reply = |answer| Reply { answer, waited: fields.waited.unwrap_or(0.0) as u32 };
        let command = match &*fields.command {
            "new" => Some(Command::New),
            "resume" => Some(Command::Resume),
            "load" => fields.save.map(Command::Load),
            "undo" => Some(Command::Undo),
            "answer" => (fields.turn.zip(fields.option.map(Answer::Option).or(point)))
                .map(|(turn, answer)| Command::Answer { turn, reply: reply(answer) }),
            "more" => Some(Command::More),
            "read" => fields.lines.map(Command::Read),
            "locale" => fields.locale.map(Command::Locale),
            "save" => Some(Command::Save),
            "quit" => Some(Command::Quit),
            _ => None,
        };
        command.ok_or_else(|| "That command is unknown, or lacks a field.".to_owned())
    }

    /// Whether the game must run again from its start, if the command is not refused.
    pub fn restarts(&self) -> bool {
        matches!(self, Command::New | Command::Resume | Command::Load(_) | Command::Undo)
    }
}
