//! Marks calls, and the ends of lists of arguments and parameters, which no grammar could find:
//! in `f x len y`, only the definition of `f` tells whether `len y` is an argument or a statement.

use rustc_hash::FxHashMap;

use super::lexer::{SpannedToken, Token};

pub fn mark<'t>(tokens: &[SpannedToken<'t>]) -> Vec<SpannedToken<'t>> {
    let mut arities = FxHashMap::default();
    for (index, pair) in tokens.windows(2).enumerate() {
        if let [(_, Token::New, _), (_, Token::Name(name), _)] = pair {
            arities.entry(*name).or_insert_with(|| parameter_count(&tokens[index + 2..]));
        }
    }
    let (mut marked, mut rest) = (Vec::with_capacity(tokens.len()), tokens);
    while let [(start, token, end), after @ ..] = rest {
        let previous = marked.last().map(|&(_, token, _)| token);
        let (token, list_length) = match *token {
            Token::Name(_) if matches!(previous, Some(Token::New)) => (*token, Some(parameter_count(after))),
            Token::Name(name)
                if let Some(&arity) = arities.get(name)
                    && !previous.is_some_and(awaits_operand)
                    && !starts_assignment(rest) =>
            {
                (Token::Function(name), Some(arguments_length(after, arity, &arities)))
            }
            _ => (*token, None),
        };
        marked.push((*start, token, *end));
        rest = after;
        if let Some(length) = list_length {
            marked.extend_from_slice(&after[..length]);
            let end = after[..length].last().map_or(*end, |&(_, _, end)| end);
            marked.push((end, Token::EndOfList, end));
            rest = &after[length..];
        }
    }
    marked
}

fn awaits_operand(token: Token<'_>) -> bool {
    use Token::*;
    matches!(token, Equals | Is | Append | Operator(_) | Test(_) | Out | Rev | Len | If | Loop)
}

fn starts_assignment(tokens: &[SpannedToken<'_>]) -> bool {
    matches!(tokens, [_, (_, Token::Equals | Token::Is, _), ..])
}

fn parameter_count(tokens: &[SpannedToken<'_>]) -> usize {
    let is_parameter =
        |&at: &usize| matches!(tokens[at].1, Token::Round(_)) && !starts_assignment(&tokens[at..]);
    (0..tokens.len()).take_while(is_parameter).count()
}

/// How many tokens a call's arguments take. Too many or too few arguments are taken as they stand,
/// so that `outline` can report their count.
fn arguments_length(tokens: &[SpannedToken<'_>], arity: usize, functions: &FxHashMap<&str, usize>) -> usize {
    use Token::*;
    let (mut length, mut count) = (0, 0);
    loop {
        let len_prefixes = tokens[length..].iter().take_while(|(_, token, _)| matches!(token, Len)).count();
        let operand = &tokens[length + len_prefixes..];
        let is_argument = match operand.first().map(|&(_, token, _)| token) {
            Some(Name(name)) => count < arity || !functions.contains_key(name),
            Some(Square(_) | Round(_) | Number(_) | Range(_) | Text(_) | Input) => true,
            _ => false,
        };
        if !is_argument || starts_assignment(operand) || (len_prefixes > 0 && count >= arity) {
            return length;
        }
        length += len_prefixes + 1;
        count += 1;
    }
}
