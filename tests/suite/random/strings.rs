//! Hot loops over strings that are shared, grow long at both ends, and give way to other types.

use super::Sample;
use super::dice::Dice;

const PIECES: &[&str] = &[
    "\"\"",
    "\"x\"",
    "\"né\"",
    "\"just sixteen, ab\"",
    "\"<a piece of more than sixteen>\"",
    "#(i)",
    "#(tag)",
];

pub fn script(mut dice: Dice) -> Sample {
    let mut source = "Set #(a) = \"\"; Set #(b) = \"b\"; Set #(c) = \"c\"; Set #(hits) = 0;\n".to_owned();
    let limit = ".".repeat(dice.pick(&[20, 100, 700, 3_000]));
    source += &format!(
        "Set #(limit) = \"{limit}\";\nLoop For 300: #(i) (\nSet #(tag) = \"<\" + #(i) - \"1\" + \">\";\n"
    );
    for _ in 0..dice.between(3, 12) {
        let [target, other] = [(); 2].map(|()| dice.pick(&["#(a)", "#(b)", "#(c)"]));
        let (piece, second) = (dice.pick(PIECES), dice.pick(PIECES));
        let mut statement = match dice.below(14) {
            0..=2 => format!("Set {target} = {target} + {piece};"),
            3 | 4 => format!("Set {target} = {piece} + {target};"),
            5 | 6 => format!("Set {target} = {other};"),
            7 => format!("Set {target} = {second} + {other} + {piece};"),
            8 => format!("Set {target} = {other} + {piece};"),
            9 => format!("Set {target} = {other} - {piece};"),
            10 => format!("Set {target} = {target} + {other};"),
            11 => format!(
                "If #(i) / 50 * 50 = #(i) ( Set {target} = {}; );",
                dice.pick(&["7", "True", "Null", piece])
            ),
            12 => format!("If {target} - {piece} = {other} ( Set #(hits) = #(hits) + 1; );"),
            _ => format!(
                "If {target} {} {piece} ( Set #(hits) = #(hits) * 3 + 1; );",
                dice.pick(&["*", "/", "="])
            ),
        };
        if dice.percent(30) {
            statement = format!("If #(i) / {0} * {0} = #(i) ( {statement} );", dice.between(2, 9));
        }
        source += &format!(
            "{statement}\nIf {target} > #(limit) ( DT:[-|\"{target}\"]; Set {target} = \"\" + {second}; );\n"
        );
    }
    Sample { source: source + ");\n", input: String::new() }
}
