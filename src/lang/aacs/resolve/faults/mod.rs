//! Words for text that the grammar could not read: the likely cause, all that is lost, and the fix.
//!
//! Faults are reported once the whole file is known, since one is often the echo of another.

mod beginnings;
mod blocks;
mod echoes;
mod expressions;
mod operators;
mod parameters;
mod parts;
mod quotes;
mod scene;

use super::Resolver;
use crate::diagnostic::Code;
use crate::lang::aacs::syntax::MAX_MALFORMED;
use crate::lang::aacs::syntax::ast::Skip;
use crate::lang::aacs::syntax::lexer::Token;
use crate::source::Span;
pub(super) use echoes::Report;

use scene::Scene;

/// What was expected where the faulty text stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Statement,
    /// A parameter of a hybrid, with the hybrid's label if its closing bracket is missing.
    Field(Option<Span>),
    CrossExamination,
    MoodMatrix,
    Investigation,
    Section,
}

#[derive(Clone, Copy)]
struct Fault {
    skip: Skip,
    /// The skipped text with what falls with it: the `Else`s after it, or the hybrid around it.
    lost: Span,
    place: Place,
}

/// What is wrong with one faulty text.
pub(super) struct Verdict {
    code: Code,
    span: Span,
    /// The start of a sentence, which goes on with what is skipped.
    problem: String,
    label: Option<String>,
    help: Option<String>,
    echo: Echo,
}

/// How a fault may be tied to others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Echo {
    None,
    /// It may have lost an opening bracket, whose closing one will then seem stray.
    LostOpener,
    /// It may have taken the closing bracket of the block around it.
    TookCloser,
    /// It ends early, and the rest of it will seem to be another fault.
    CutShort,
    /// It is a closing bracket with nothing to close.
    StrayCloser,
    /// It would be right one block further in or out.
    Displaced,
}

impl Verdict {
    pub fn new(code: Code, span: Span, problem: impl Into<String>) -> Verdict {
        Verdict { code, span, problem: problem.into(), label: None, help: None, echo: Echo::None }
    }

    fn label(self, label: impl Into<String>) -> Verdict {
        Verdict { label: Some(label.into()), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Verdict {
        Verdict { help: Some(help.into()), ..self }
    }

    fn echo(self, echo: Echo) -> Verdict {
        Verdict { echo, ..self }
    }
}

impl Resolver<'_> {
    pub(super) fn malformed(&mut self, skip: Skip, lost: Span, place: Place) {
        let scene = Scene::new(self.sources, Fault { skip, lost, place }, self.reports.len());
        let verdict = diagnose(&scene);
        let loss = scene.loss(&verdict);
        self.defer(lost, verdict, loss);
    }

    /// Reports well-formed text that is skipped for standing where it does.
    pub(super) fn displaced(&mut self, lost: Span, verdict: Verdict) {
        self.defer(lost, verdict.echo(Echo::Displaced), "it is skipped".to_owned());
    }

    /// Reports `Name;[…];`, of which the part in brackets is about to be skipped.
    pub(super) fn semicolon_for_colon(&mut self, name: Span) {
        let semicolon = Span { start: name.end, end: name.end + 1, ..name };
        let verdict =
            Verdict::new(Code::Malformed, semicolon, "a `;` ends this instruction before its parameters");
        self.defer(
            name.to(semicolon),
            verdict.help("write `:` instead").echo(Echo::CutShort),
            "they are skipped".to_owned(),
        );
    }

    fn defer(&mut self, lost: Span, verdict: Verdict, loss: String) {
        self.unit.faulty.push(lost);
        let report = Report { lost, verdict, loss, aftermath: String::new(), echoes: Vec::new() };
        if self.reports.len() < MAX_MALFORMED {
            self.reports.push(report);
        } else {
            let finding = self.worded(report);
            self.findings.push(finding);
        }
    }

    pub(super) fn report_faults(&mut self) {
        self.report_comments();
        let reports = std::mem::take(&mut self.reports);
        let mut causes = self.causes(reports);
        // What such a comment swallowed may well have held the closing brackets.
        if self.notes.unclosed_comment.is_none() {
            self.report_unclosed_blocks(&mut causes);
        }
        for report in causes {
            let finding = self.worded(report);
            self.findings.push(finding);
        }
    }

    fn report_comments(&mut self) {
        let unclosed = self.notes.unclosed_comment.map(|start| {
            let end = self.sources.file(start.file).text.trim_end().len() as u32;
            (Span { end, ..start }, "this comment is never closed", "the rest of the file is skipped")
        });
        let runaways = std::mem::take(&mut self.notes.runaway_comments).into_iter().map(|comment| {
            (
                comment,
                "this comment is not closed before the next one starts",
                "the instructions between them are skipped",
            )
        });
        for (comment, problem, loss) in runaways.chain(unclosed) {
            let dashes = self.sources.text(comment).bytes().take_while(|&byte| byte == b'-').count();
            let inside = comment.part(dashes + 1..comment.range().len());
            let verdict = Verdict::new(Code::UnclosedComment, comment.part(0..dashes + 1), problem);
            let echo = bracket_echo(self.sources.text(inside).rsplit_once("->").map_or("", |(code, _)| code));
            self.defer(inside, verdict.help("end it with `<-`").echo(echo), loss.to_owned());
        }
    }
}

/// What follows from losing the brackets in `text`.
fn bracket_echo(text: &str) -> Echo {
    let count = |brackets: [char; 3]| text.matches(brackets).count();
    match count(['(', '{', '<']).cmp(&count([')', '}', '>'])) {
        std::cmp::Ordering::Less => Echo::TookCloser,
        std::cmp::Ordering::Equal => Echo::None,
        std::cmp::Ordering::Greater => Echo::LostOpener,
    }
}

fn diagnose(scene: &Scene) -> Verdict {
    let likely = match scene.place() {
        Place::Statement => beginnings::fault(scene).or_else(|| in_instruction(scene)),
        Place::Field(cut) => parts::in_field(scene, cut).or_else(|| in_instruction(scene)),
        _ => Some(parts::fault(scene)),
    };
    likely.unwrap_or_else(|| unexpected(scene))
}

/// A fault in something that begins as an instruction does.
fn in_instruction(scene: &Scene) -> Option<Verdict> {
    quotes::fault(scene).or_else(|| match scene.token(0) {
        _ if scene.text(scene.stuck).chars().next().and_then(plain_twin).is_some_and(|twin| twin != ';')
            && !scene.starts_line(scene.stuck) =>
        {
            None
        }
        Token::Set | Token::If | Token::Else | Token::Loop => expressions::fault(scene),
        _ => parameters::fault(scene),
    })
}

/// When nothing better can be said.
fn unexpected(scene: &Scene) -> Verdict {
    let stuck = scene.stuck;
    let verdict = match scene.token(stuck) {
        Token::End => {
            Verdict::new(Code::Malformed, scene.span(stuck.saturating_sub(1)), "the file ends too early")
        }
        _ => Verdict::new(
            Code::Malformed,
            scene.span(stuck),
            format!("{} cannot stand here", scene.quoted(stuck)),
        ),
    };
    match scene.text(stuck).chars().next().and_then(plain_twin) {
        Some(twin) => verdict.help(format!("it only looks like `{twin}`: type that instead")),
        None => verdict,
    }
}

/// The punctuation that a word processor or an East Asian keyboard turned into `character`.
fn plain_twin(character: char) -> Option<char> {
    match character {
        '！'..='～' => char::from_u32(character as u32 - 0xfee0),
        '–' | '—' | '−' | 'ー' => Some('-'),
        '\u{37e}' => Some(';'),
        '¦' | '│' => Some('|'),
        '「' | '」' | '«' | '»' => Some('"'),
        _ => None,
    }
}

fn missing_semicolon(scene: &Scene) -> Verdict {
    let stuck = scene.stuck;
    let verdict = Verdict::new(Code::MissingSemicolon, scene.span(stuck - 1), "a `;` is missing");
    let help = match scene.text(stuck) {
        typed @ (":" | "," | "." | "；" | "\u{37e}") => {
            format!("end the instruction with `;` instead of `{typed}`")
        }
        _ => format!("add a `;` after {}", scene.quoted_range(0, stuck - 1)),
    };
    verdict.label("a `;` should follow this").help(help)
}

fn closing(bracket: &str) -> char {
    match bracket {
        "(" => ')',
        "[" => ']',
        "{" => '}',
        _ => '>',
    }
}
