//! Faults in `Set`, `If`, `Else` and `Loop`.

use super::{Echo, Scene, Verdict, missing_semicolon, operators};
use crate::diagnostic::{Code, shortened};
use crate::lang::aacs::syntax::lexer::Token;

pub fn fault(scene: &Scene) -> Option<Verdict> {
    use Token::*;
    if let Some(verdict) = bad_variable(scene, scene.stuck).or_else(|| operators::fault(scene)) {
        return Some(verdict);
    }
    match (scene.token(0), scene.token(1)) {
        (Set, _) => assignment(scene),
        (If, _) => condition(scene, 1),
        (Else, If) | (Loop, While) => condition(scene, 2),
        (Else, _) => Some(otherwise(scene)),
        _ => Some(counted_loop(scene)),
    }
}

/// An attempt at a variable that starts at token `index`.
pub fn bad_variable(scene: &Scene, index: usize) -> Option<Verdict> {
    let is_attempt = match scene.text(index) {
        "#" => scene.token(index + 1).closer().is_some() || scene.token(index + 1).is_word(),
        "$" => scene.touches_previous(index + 1),
        _ => false,
    };
    let is_colour = scene.text(index + 1).len() == 6
        && scene.text(index + 1).bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_attempt && !is_colour).then(|| {
        let span = scene.span(index).to(scene.span(index + 1));
        Verdict::new(Code::Malformed, span, "a variable is not well-formed")
            .help("a variable is `#(Name)`, and its name has only letters, digits and `_`, with no spaces")
            .echo(match scene.token(index + 1) {
                Token::OpenRound
                    if scene.find(index, |token| token == Token::CloseRound).is_none_or(|close| {
                        close > scene.end_of_line(index) || scene.token(close - 1) == Token::Semicolon
                    }) =>
                {
                    Echo::TookCloser
                }
                Token::Word
                    if scene.token(index + 2) == Token::CloseRound || !scene.is_skipped(index + 2) =>
                {
                    Echo::LostOpener
                }
                _ => Echo::None,
            })
    })
}

fn assignment(scene: &Scene) -> Option<Verdict> {
    let (stuck, span) = (scene.stuck, scene.span(scene.stuck));
    match stuck {
        1 => {
            let name = scene.find(1, |token| token == Token::Word).filter(|&word| word <= 2);
            let name = name.map_or("Name".to_owned(), |word| shortened(scene.text(word)));
            let verdict = Verdict::new(Code::Malformed, span, "a variable should follow `Set`");
            Some(verdict.help(format!("write it like `Set #({name}) = …;`")))
        }
        2 => Some(
            Verdict::new(Code::Malformed, span, "a `=` should follow the variable")
                .help(format!("write it like `Set {} = …;`", shortened(scene.text(1)))),
        ),
        _ if scene.token(stuck - 1).is_operator() => missing_operand(scene),
        _ if scene.is_past_the_end(stuck)
            || matches!(scene.text(stuck), ":" | "," | "." | "；") && scene.is_past_the_end(stuck + 1) =>
        {
            Some(missing_semicolon(scene))
        }
        _ => missing_operator(scene),
    }
}

/// The condition of a branch or loop, which starts at token `start`.
fn condition(scene: &Scene, start: usize) -> Option<Verdict> {
    use Token::*;
    let stuck = scene.stuck;
    // The name of the block's first instruction was read as what `<` compares with.
    let angle = (start + 1..stuck)
        .rev()
        .take(2)
        .find(|&index| scene.token(index) == Less && scene.begins_instruction(index + 1));
    if let Some(angle) = angle {
        return Some(angled_block(scene, angle));
    }
    if stuck == start || scene.token(stuck - 1).is_operator() || scene.token(stuck - 1) == OpenSquare {
        return missing_operand(scene);
    }
    if scene.token(start) == OpenSquare && scene.token(stuck - 1) != CloseSquare && !scene.is_operand(stuck) {
        let verdict = Verdict::new(Code::UnclosedBracket, scene.span(start), "a `[` is never closed");
        return Some(verdict.help("remove it: a condition needs no brackets"));
    }
    missing_block(scene).or_else(|| missing_operator(scene))
}

fn otherwise(scene: &Scene) -> Verdict {
    if scene.token(1) == Token::Less {
        return angled_block(scene, 1);
    }
    missing_block(scene).unwrap_or_else(|| {
        Verdict::new(Code::Malformed, scene.span(1), "`Else` takes only a block")
            .help("for another condition, write `Else If`")
    })
}

fn counted_loop(scene: &Scene) -> Verdict {
    let (stuck, span) = (scene.stuck, scene.span(scene.stuck));
    let has_head = stuck > 2 && scene.token(stuck - 2) == Token::Colon;
    let verdict = match scene.token(stuck) {
        Token::Less if has_head => Some(angled_block(scene, stuck)),
        _ if has_head => missing_block(scene),
        _ => None,
    };
    verdict.unwrap_or_else(|| {
        let (code, problem, help) = match scene.token(stuck) {
            _ if stuck == 1 => (
                Code::Malformed,
                "`While` or `For` should follow `Loop`",
                "write `Loop While CONDITION ( … );` or `Loop For 3: #(i) ( … );`",
            ),
            Token::OpenRound if stuck == 2 => (Code::Parentheses, "AACS has no parentheses", FOR_HELP),
            operator if operator.is_operator() && stuck > 2 => (
                Code::Malformed,
                "the count of a loop cannot be a calculation",
                "work it out with `Set` first, then write `Loop For #(count): #(i) ( … );`",
            ),
            _ => (Code::Malformed, "`Loop For` needs a count, a `:` and a variable", FOR_HELP),
        };
        Verdict::new(code, span, problem).help(help)
    })
}

const FOR_HELP: &str = "write it like `Loop For 3: #(i) ( … );`";

fn angled_block(scene: &Scene, angle: usize) -> Verdict {
    Verdict::new(Code::Malformed, scene.span(angle), "the block of a branch or loop cannot open with `<`")
        .help("use `( )`; `< >` is for frames and sequences")
        .echo(Echo::LostOpener)
}

/// After a whole head.
fn missing_block(scene: &Scene) -> Option<Verdict> {
    let stuck = scene.stuck;
    let verdict = Verdict::new(Code::Malformed, scene.span(stuck), "a block should follow");
    if scene.is_any(stuck, &["Then", "Do", ":", ";"]) {
        let problem = format!("{} stands where the block should open", scene.quoted(stuck));
        return Some(
            Verdict { problem, ..verdict }.help("remove it, and put the block between `(` and `);`"),
        );
    }
    scene.is_past_the_end(stuck).then(|| {
        Verdict { span: scene.span(stuck - 1), problem: "a block is never opened".to_owned(), ..verdict }
            .label("a `(` should follow this")
            .help("put the instructions between `(` and `);`, even if there is only one")
            .echo(Echo::LostOpener)
    })
}

fn missing_operand(scene: &Scene) -> Option<Verdict> {
    use Token::*;
    let (stuck, span) = (scene.stuck, scene.span(scene.stuck));
    let opens_block = scene.begins_instruction(stuck + 1) || scene.token(stuck + 1) == CloseRound;
    match (scene.token(stuck), scene.text(stuck)) {
        (OpenRound, _) if !opens_block => Some(parentheses(scene)),
        (OpenSquare, _) => Some(
            Verdict::new(Code::Parentheses, span, "square brackets do not group a calculation")
                .help(GROUPING_HELP),
        ),
        (_, "'" | "‘" | "’") => Some(
            Verdict::new(Code::Malformed, span, "single quotes do not make a string")
                .help("put text between double quotes: `\"…\"`"),
        ),
        (_, _) if scene.token(stuck - 1) == Minus && scene.token(stuck - 2).is_operator() => Some(
            Verdict::new(Code::Malformed, scene.span(stuck - 1), "a `-` sign can stand only before digits")
                .help(format!(
                    "to negate a value, subtract it from zero first: `0 - {}`",
                    shortened(scene.text(stuck))
                )),
        ),
        (Junk, _) => None,
        _ => {
            let problem = format!("a value is missing after {}", scene.quoted(stuck - 1));
            Some(
                Verdict::new(Code::Malformed, scene.span(stuck - 1), problem)
                    .label("a value should follow this"),
            )
        }
    }
}

const GROUPING_HELP: &str = "AACS works from left to right: put the part to be worked out first at the start, or `Set` a variable to it";

fn parentheses(scene: &Scene) -> Verdict {
    let open = scene.stuck;
    let close = scene
        .find(open + 1, |token| matches!(token, Token::OpenRound | Token::CloseRound | Token::Semicolon));
    let close = close.filter(|&close| scene.token(close) == Token::CloseRound);
    let span = scene.span(open).to(scene.span(close.unwrap_or(open)));
    let comes_first = matches!(scene.token(open - 1), Token::If | Token::While)
        || scene.token(0) == Token::Set && open == 3;
    let is_only_group = close.is_some_and(|close| {
        let next = scene.find(close, |token| matches!(token, Token::OpenRound | Token::Semicolon));
        next.is_none_or(|next| !scene.token(next - 1).is_operator() && scene.token(next - 1) != Token::Junk)
    });
    let help = match close {
        Some(close) if comes_first && is_only_group => {
            format!(
                "remove them: AACS works from left to right, so {} comes first anyway",
                scene.quoted_range(open + 1, close - 1)
            )
        }
        _ => GROUPING_HELP.to_owned(),
    };
    Verdict::new(Code::Parentheses, span, "AACS has no parentheses in expressions").help(help)
}

/// After a whole operand.
fn missing_operator(scene: &Scene) -> Option<Verdict> {
    let (stuck, span) = (scene.stuck, scene.span(scene.stuck));
    if scene.token(stuck - 1) == Token::Word && scene.token(stuck) == Token::Word {
        let verdict = Verdict::new(Code::Malformed, span, "text of more than one word has no quotes");
        return Some(verdict.help("put text between double quotes: `\"…\"`"));
    }
    match scene.token(stuck) {
        Token::OpenRound => Some(
            Verdict::new(Code::Parentheses, span, "AACS has no parentheses in expressions")
                .help(GROUPING_HELP),
        ),
        Token::CloseRound => {
            Some(Verdict::new(Code::StrayBracket, span, "a `)` has nothing to close").help("remove it"))
        }
        _ => scene.is_operand(stuck).then(|| {
            Verdict::new(Code::Malformed, span, "an operator is missing between two values")
                .help("the operators are `+ - * / < > = !=`; `+` joins text")
        }),
    }
}
