//! Words for text that the grammar could not read: the likely cause, all that is lost, and the fix.
//!
//! Faults are reported once the whole file is known, since one is often the echo of another.

mod beginnings;
mod blocks;
mod expressions;
mod operators;
mod parameters;
mod parts;
mod quotes;
mod scene;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::aacs::syntax::ast::Skip;
use crate::lang::aacs::syntax::lexer::Token;
use crate::source::Span;

use scene::Scene;

const MAX_SHOWN_ECHOES: usize = 3;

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
pub(super) struct Fault {
    pub skip: Skip,
    /// The skipped text with what falls with it: the `Else`s after it, or the hybrid around it.
    pub lost: Span,
    pub place: Place,
}

/// What is wrong with one faulty text.
struct Verdict {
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
    /// It ends early, and the rest of it will seem to be another fault.
    CutShort,
    /// It is a closing bracket with nothing to close.
    StrayCloser,
    /// It would be right one block further in or out.
    Displaced,
}

impl Verdict {
    fn new(code: Code, span: Span, problem: impl Into<String>) -> Verdict {
        Verdict { code, span, problem: problem.into(), label: None, help: None, echo: Echo::None }
    }

    fn label(self, label: impl Into<String>) -> Verdict {
        Verdict { label: Some(label.into()), ..self }
    }

    fn help(self, help: impl Into<String>) -> Verdict {
        Verdict { help: Some(help.into()), ..self }
    }

    fn echo(self, echo: Echo) -> Verdict {
        Verdict { echo, ..self }
    }
}

/// A fault in words, with the later ones that it explains.
struct Report {
    lost: Span,
    verdict: Verdict,
    /// Says what is skipped, but for the lines.
    loss: String,
    echoes: Vec<Span>,
    /// The text of a string that is never closed, which may hold closing brackets.
    open_string: Option<Span>,
}

impl Resolver<'_> {
    pub(super) fn malformed(&mut self, skip: Skip, lost: Span, place: Place) {
        self.unit.faulty.push(lost);
        self.faults.push(Fault { skip, lost, place });
    }

    pub(super) fn report_faults(&mut self) {
        let mut faults = std::mem::take(&mut self.faults);
        faults.sort_by_key(|fault| fault.skip.span);
        let mut reports: Vec<Report> = Vec::new();
        // The reports that each explain one closing bracket yet to come.
        let mut owing: Vec<usize> = Vec::new();
        for fault in faults {
            let scene = Scene::new(self.sources, fault, reports.len());
            let verdict = diagnose(&scene);
            let starts_with_opener = scene.token(0).closer().is_some();
            match reports.last_mut() {
                Some(last)
                    if (starts_with_opener || last.verdict.echo == Echo::CutShort)
                        && self.are_neighbours(last.lost, fault.lost) =>
                {
                    last.lost = last.lost.to(fault.lost);
                    last.verdict.echo = Echo::None;
                    continue;
                }
                _ => {}
            }
            let cause = match verdict.echo {
                Echo::StrayCloser => owing.pop(),
                Echo::Displaced => owing.last().copied(),
                _ => None,
            };
            if let Some(cause) = cause {
                reports[cause].echoes.push(fault.lost);
                continue;
            }
            if verdict.echo == Echo::LostOpener {
                owing.push(reports.len());
            }
            let open_string = scene.find(0, |token| token == Token::OpenText).map(|at| scene.span(at));
            let loss = scene.loss(&verdict);
            reports.push(Report { lost: fault.lost, loss, verdict, echoes: Vec::new(), open_string });
        }
        if self.notes.unclosed_comment.is_none() {
            self.report_unclosed_blocks(&mut reports);
        }
        for report in reports {
            let finding = self.worded(report);
            self.findings.push(finding);
        }
    }

    fn are_neighbours(&self, first: Span, second: Span) -> bool {
        self.lexer(Span { start: first.end, ..first }).next().span.start == second.start
    }

    fn worded(&self, Report { lost, mut verdict, loss, echoes, .. }: Report) -> Diagnostic {
        if let Some(&closer) = echoes.first() {
            parameters::blame_missing_block(&mut verdict, self.sources, lost, closer);
        }

        let mut message = format!("{}, so {loss}", verdict.problem);
        if !self.is_one_line(lost) {
            message += &format!(" ({})", self.lines(lost));
        }
        if let (Some(&first), Some(&last)) = (echoes.first(), echoes.last()) {
            message += &format!(", and so is what then no longer fits ({})", self.lines(first.to(last)));
        }
        let mut finding = Diagnostic::new(verdict.code, verdict.span, message).help_if(verdict.help);
        if !self.is_one_line(lost) && lost != verdict.span {
            finding = finding.related(lost, "skipped");
        }
        for echo in echoes.into_iter().take(MAX_SHOWN_ECHOES) {
            finding = finding.related(echo, "this no longer fits, and is skipped too");
        }
        match verdict.label {
            Some(label) => finding.label(label),
            None => finding,
        }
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
