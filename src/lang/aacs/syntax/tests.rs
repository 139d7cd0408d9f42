//! The tree is lossless, and formatting harmless, for any text. The seed is fixed; `PROPTEST_CASES` asks for more cases.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::ast::{Content, Part};
use super::forms::Context;
use super::lexer::{Lexeme, Token};
use super::tree::{Element, Node};
use super::{Tree, format, have_same_tokens, parse};
use crate::source::{FileId, edited};

/// Between them, every form of the grammar and every kind of trivia.
const STATEMENTS: [&str; 14] = [
    "DT:[\"Ida\"|\"One\n   two, é異.\"|-| - 3];",
    "Break ;",
    "StopSound[“Rain”];",
    "Set #(n) = -1 + 2.5 * word != Null;",
    "If #(n) <-1 ( Break; ); Else If [True] { ; } Else ();",
    "Loop While #(go) ( -> inside <- Loop For\n3: #(i) ( Pause:[#(i)]; ) );",
    "@Include  'a b.aacs'",
    "Frame:[1]<\n\t12: Frame:[2];\n>;",
    "CE:[\"A\"|1]< S1:< Break; Break; > @Include 'a' SCO ( Break; ); >",
    "MoodMatrix:[1]< S1:{ Break | \"Sad\" | Set #(n) = 1; } >;",
    "Investigation:[1]{ FirstEntrance:<> Talking:< Topic:(\"A\"|DT:[-|\"a\"]|-|false); > };",
    "--> a note\nof two lines <--",
    "->a<-->b<-",
    ";",
];
const CONTEXTS: [Context; 8] = {
    use Context::*;
    [Block, Block, Block, Field, CrossExamination, MoodMatrix, Investigation, Section]
};
const GAPS: [&str; 8] = ["", " ", "\n", "\r\n", "\r", "\u{a0}", "\u{feff}", "\u{200b}\t"];
const PIECES: &str = r#"Set If Else Loop While For Frame:[1] CE:[1]< MoodMatrix:[1]< Investigation:[1]< S1: S1:{ Talking:<
    Topic:{ DT #(a) #( @Include @ ' " “ ” "x" 1 .5 12: - -- + < > = != ( ) [ ] { } : ; ; | -> <- é \"#;

fn joined(pieces: Vec<&'static str>, most: usize) -> impl Strategy<Value = String> {
    let pairs = prop::collection::vec((select(&GAPS), select(pieces)), 0..most);
    pairs.prop_map(|pairs| pairs.into_iter().flat_map(<[&str; 2]>::from).collect())
}

fn valid() -> impl Strategy<Value = String> {
    joined(STATEMENTS.to_vec(), 8)
}

fn soup(most: usize) -> impl Strategy<Value = String> {
    joined(PIECES.split_whitespace().collect(), most)
}

/// A valid script in which a few runs of characters are replaced.
fn mutated() -> impl Strategy<Value = String> {
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, soup(3)), 1..4);
    (valid(), edits).prop_map(|(script, edits)| {
        let mut characters = Vec::from_iter(script.chars());
        for (place, length, replacement) in edits {
            let start = place.index(characters.len() + 1);
            characters.splice(start..(start + length).min(characters.len()), replacement.chars());
        }
        String::from_iter(characters)
    })
}

/// Parses `text` as it is, with no decoding.
fn tree(text: &str, context: Context) -> Tree<'_> {
    parse(FileId::default(), text, context).unwrap()
}

/// Checks that every operand, and all that is not AACS, has a node of its own.
fn check_tokens(tree: &Tree, elements: &[Element], parent: Option<Node>) {
    let is_skipped =
        matches!(parent, Some(Node::Skipped(_) | Node::Part(Part { content: Content::Skipped(_), .. })));
    for &element in elements {
        match element {
            Element::Node(node) => check_tokens(tree, &tree.elements(node), Some(node)),
            Element::Token(_) if is_skipped => {}
            Element::Token(Lexeme { token, .. }) => {
                assert!(!matches!(token, Token::Junk | Token::OpenText), "{token:?} in {parent:?}");
                assert!(
                    !token.is_value() || matches!(parent, Some(Node::Operand(_))),
                    "{token:?} in {parent:?}"
                );
                assert!(
                    parent.is_some() || token.is_trivia() || token == Token::Semicolon,
                    "{token:?} at the top"
                );
            }
        }
    }
}

/// Such as `Statement(Call(Word)) Semicolon`.
fn outline(tree: &Tree, elements: &[Element]) -> String {
    let outlined = elements.iter().map(|element| match *element {
        Element::Token(lexeme) => format!("{:?}", lexeme.token),
        Element::Node(node) => {
            let debug = format!("{node:?}");
            format!("{}({})", &debug[..debug.find('(').unwrap()], outline(tree, &tree.elements(node)))
        }
    });
    Vec::from_iter(outlined).join(" ")
}

#[test]
fn trivia_and_skipped_text_lie_in_the_node_around_them() {
    let tree = tree("1: Else ( ->a<- Pause[- 1]; ? x; )", Context::Block);
    assert_eq!(
        outline(&tree, &tree.top_level()),
        "LineNumber Space Statement(Else Space OpenRound Space Comment Space \
         Statement(Call(Word OpenSquare Operand(Minus Space Number) CloseSquare)) Semicolon Space \
         Statement(Skipped(Junk Space Word Semicolon)) Space CloseRound)"
    );
}

fn config() -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(2_000, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn printing_the_tree_gives_the_text_back(
        text in prop_oneof![valid(), mutated(), soup(40), any::<String>()],
        context in select(&CONTEXTS),
    ) {
        let tree = tree(&text, context);
        let top_level = tree.top_level();
        prop_assert_eq!(&tree.print_elements(&top_level), &text);
        check_tokens(&tree, &top_level, None);
    }

    #[test]
    fn formatting_keeps_every_token_and_node_and_a_second_run_changes_nothing(
        text in prop_oneof![valid(), mutated(), soup(40), any::<String>()],
        context in select(&CONTEXTS),
    ) {
        let text = crate::source::with_lf_line_ends(text);
        let formatted = edited(&text, &format(FileId::default(), &text).unwrap());
        prop_assert!(have_same_tokens(&text, &formatted), "{formatted}");
        let shape = |text| {
            let tree = tree(text, context);
            outline(&tree, &tree.top_level()).replace("Space", "").replace(' ', "")
        };
        prop_assert_eq!(shape(&text), shape(&formatted));
        prop_assert_eq!(format(FileId::default(), &formatted).unwrap(), [], "{}", formatted);
    }
}

#[test]
fn the_valid_statements_are_well_formed() {
    for statement in STATEMENTS {
        let tree = tree(statement, Context::Block);
        assert!(!outline(&tree, &tree.top_level()).contains("Skipped"), "{statement}");
    }
}
