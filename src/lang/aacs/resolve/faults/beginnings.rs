//! Faults in how a text begins: it is prose, a stray bracket, or an instruction under a wrong name.

use super::{Echo, Scene, Verdict, parts, plain_twin};
use crate::diagnostic::suggest::did_you_mean;
use crate::diagnostic::{Code, quoted, shortened};
use crate::lang::aacs::resolve::look_up;
use crate::lang::aacs::syntax::lexer::Token;

const COMMENT_HELP: &str = "a comment goes between `->` and `<-`";
const NESTING_HELP: &str = "a comment starts at `->` and ends at the first `<-`: comments do not nest";
const FOREIGN_COMMENTS: [&str; 7] = ["//", "/*", "--", "<!--", "# ", "→", "=>"];

/// `None` if the text begins as an instruction does.
pub fn fault(scene: &Scene) -> Option<Verdict> {
    if let Some(verdict) = include(scene).or_else(|| punctuation(scene)).or_else(|| lost_keyword(scene)) {
        return Some(verdict);
    }
    let is_keyword = matches!(scene.token(0), Token::Set | Token::If | Token::Else | Token::Loop);
    if is_keyword || scene.is_known_instruction(0) {
        return reads_like_prose(scene).then(|| prose(scene));
    }
    Some(parts::outside_its_sequence(scene).or_else(|| unknown_name(scene)).unwrap_or_else(|| prose(scene)))
}

fn include(scene: &Scene) -> Option<Verdict> {
    let has_mark = matches!(scene.text(0), "@" | "#");
    let word = usize::from(has_mark);
    let has_path =
        matches!(scene.text(word + 1), "'" | "‘" | ":" | "[") || scene.token(word + 1) == Token::Text;
    let is_meant = scene.text(0) == "@" && scene.token(1).is_word() || scene.is(word, "Include") && has_path;
    is_meant.then(|| {
        let span = scene.span(0).to(scene.span(scene.end_of_line(0)));
        Verdict::new(Code::Malformed, span, "this is not a well-formed `@Include`")
            .help("write it like `@Include 'witness.aacs'`, with the path between quotes on the same line")
    })
}

pub fn punctuation(scene: &Scene) -> Option<Verdict> {
    use Token::*;
    let (span, bracket) = (scene.span(0), scene.quoted(0));
    if scene.rest(0).starts_with("<-") {
        let verdict = Verdict::new(Code::StrayText, span.to(scene.span(1)), "this `<-` ends no comment");
        return Some(verdict.help(NESTING_HELP));
    }
    if FOREIGN_COMMENTS.iter().any(|mark| scene.rest(0).starts_with(mark)) {
        return Some(prose(scene));
    }
    match scene.token(0) {
        CloseRound | CloseSquare | CloseCurly | Greater => Some(
            Verdict::new(Code::StrayBracket, span, format!("this {bracket} has nothing to close"))
                .help("remove it, or add the bracket that should open it")
                .echo(Echo::StrayCloser),
        ),
        OpenRound | OpenCurly | Less if scene.begins_instruction(1) || parts::begins_part(scene, 1) => Some(
            Verdict::new(Code::StrayBracket, span, "this block belongs to no `If`, `Loop` or container")
                .help("a block follows its head directly, with no `;` in between"),
        ),
        _ => None,
    }
}

/// An instruction as other languages spell it.
fn lost_keyword(scene: &Scene) -> Option<Verdict> {
    use Token::*;
    let (span, first) = (scene.span(0), scene.text(0));
    let sets = |target: &str| {
        Verdict::new(Code::Malformed, span, "giving a variable a value takes `Set`")
            .help(format!("write it like {}", quoted(&format!("Set {target} = …;"))))
    };
    let renamed = |right: &str| {
        Verdict::new(Code::UnknownInstruction, span, format!("there is no instruction {}", quoted(first)))
            .help(did_you_mean(right))
    };
    let has_condition = scene.token(1).is_value() || matches!(scene.token(1), OpenRound | OpenSquare);
    match (scene.token(0), scene.token(1)) {
        (Variable, Equal | Plus | Minus | Star | Slash) => Some(sets(first)),
        (Word, Equal) if !scene.is_known_instruction(0) => Some(sets(&format!("#({first})"))),
        (While, _) if has_condition => Some(renamed("Loop While")),
        (For, _) if has_condition => Some(renamed("Loop For")),
        (Word, _) if has_condition && scene.is_any(0, &["LoopWhile", "LoopFor"]) => {
            Some(renamed(if first.len() == "LoopFor".len() { "Loop For" } else { "Loop While" }))
        }
        (Word, _) if scene.is_any(0, &["ElseIf", "Elif", "Elsif"]) => Some(renamed("Else If")),
        (Word, Variable) if scene.token(2) == Equal && scene.is_any(0, &["Let", "Var"]) => {
            Some(renamed("Set"))
        }
        _ => None,
    }
}

/// Whether a line that starts with a real instruction's name is only a sentence, as `Set the scene` is.
fn reads_like_prose(scene: &Scene) -> bool {
    use Token::*;
    let line = 1..=scene.end_of_line(0);
    let is_code = |index| {
        matches!(scene.token(index), OpenSquare | Variable | Equal | Less | Greater | OpenRound | OpenCurly)
    };
    line.contains(&1)
        && scene.token(1) == Word
        && scene.token(2) != Semicolon
        && !line.into_iter().any(is_code)
}

fn unknown_name(scene: &Scene) -> Option<Verdict> {
    use Token::*;
    if !scene.token(0).is_name() {
        return None;
    }
    if scene.token(1).is_word()
        && !scene.starts_line(1)
        && let Some(op) = look_up(&[scene.text(0), scene.text(1)].concat())
        && matches!(scene.token(2), Colon | OpenSquare | Semicolon)
    {
        let problem = format!("there is no instruction {}", scene.quoted_range(0, 1));
        let verdict = Verdict::new(Code::UnknownInstruction, scene.span(0).to(scene.span(1)), problem);
        return Some(verdict.help(format!("write it as one word: `{}`", op.describe().name)));
    }
    let meant = scene.meant(0);
    let is_call = matches!((scene.token(1), scene.token(2)), (Colon, OpenSquare) | (OpenSquare, _));
    let could_be_code =
        scene.token(1).is_value() || matches!(scene.token(1), OpenRound | OpenCurly | If | While | For);
    let is_slip = meant.is_some() && could_be_code || scene.token(1) == Variable && scene.token(2) == Equal;
    (is_call && !scene.starts_line(1) || is_slip).then(|| {
        let problem = format!("there is no instruction {}", scene.quoted(0));
        Verdict {
            help: meant.map(did_you_mean),
            ..Verdict::new(Code::UnknownInstruction, scene.span(0), problem)
        }
    })
}

pub fn prose(scene: &Scene) -> Verdict {
    let line_end = scene.end_of_line(0);
    let last =
        (1..=line_end).find(|&index| scene.begins_instruction(index)).map_or(line_end, |next| next - 1);
    let span = scene.span(0).to(scene.span(last));
    let help = match (scene.token(0), scene.token(1), scene.token(2)) {
        (Token::Word, Token::Colon, Token::Text) => {
            format!("for speech, write `DT:[\"{}\"|{}];`", shortened(scene.text(0)), shortened(scene.text(2)))
        }
        _ if scene.range(0, last).contains("<-") => NESTING_HELP.to_owned(),
        (Token::Text, ..) => format!("for speech, write `DT:[-|{}];`", shortened(scene.text(0))),
        _ => match scene.text(0).chars().next().and_then(plain_twin) {
            Some(twin) => format!("{} only looks like `{twin}`; {COMMENT_HELP}", scene.quoted(0)),
            None => COMMENT_HELP.to_owned(),
        },
    };
    Verdict::new(Code::StrayText, span, format!("{} is not an instruction", quoted(scene.source(span))))
        .help(help)
}
