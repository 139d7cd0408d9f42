//! Loops in which branches give a variable different types, and the code after them uses it.

use super::Sample;
use super::dice::Dice;
use super::expressions::Expressions;

pub fn script(dice: Dice) -> Sample {
    let mut pick = Expressions { dice, pool: 1, wildness: 0, counters: vec!["#(i)".to_owned()] };
    let mut source = "Set #(n0) = 1; Set #(b0) = True; Set #(s0) = \"s\"; Set #(sum) = 0;\n".to_owned();
    for _ in 0..3 {
        let count = pick.dice.between(2, 5);
        source += &format!("Loop For 40: #(i) (\nSet #(phase) = #(i) / {count} * -{count} + #(i);\n");
        for phase in 0..count {
            let value = match pick.dice.below(6) {
                0 => pick.arithmetic(),
                1 => pick.condition(true),
                2 => "\"n\" + #(i)".to_owned(),
                3 => pick.text(),
                _ => pick.literal('v'),
            };
            let keyword = if phase == 0 { "If" } else { "Else If" };
            let after =
                pick.dice.pick(&["", "", "", "", "GenerateRandom:[\"v0\"|1|9];", "Set #(n0) = #(n0) + 1;"]);
            source += &format!("{keyword} #(phase) = {phase} ( Set #(v0) = {value}; {after} );\n");
        }
        for _ in 0..pick.dice.between(1, 4) {
            let (test, other) = (pick.dice.pick(&["=", "=", "!=", "<", "*", "/"]), pick.anything());
            source += &match pick.dice.below(6) {
                0 => format!("Set #(v0) = #(v0) + {};\n", pick.literal('v')),
                1 => format!("Set #(b0) = #(v0) {test} {other} = True;\n"),
                2 => "Set #(s0) = #(v0) + #(sum) + \"\"; If #(v0) ( DT:[-|\"#(s0) #(n0)\"]; );\n".to_owned(),
                _ => format!(
                    "If #(v0) {test} {other} ( Set #(sum) = #(sum) * 3 + 1; ); Else ( Set #(sum) = #(sum) + #(i); );\n"
                ),
            };
        }
        source += ");\nDT:[-|\"#(sum) #(v0) #(b0)\"];\n";
    }
    Sample { source, input: String::new() }
}
