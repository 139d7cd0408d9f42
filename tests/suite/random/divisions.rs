//! Loops that divide by a variable which is fixed, steps or jumps about, with operands at the edges of the range.

use super::Sample;
use super::dice::Dice;

/// Each sets `r` from `n` and `d`.
const FORMS: &[&str] = &[
    "Set #(r) = #(n) / #(d);",
    "Set #(r) = #(n) / #(d) * #(d);",
    "Set #(r) = #(n) / #(d) * #(d) * -1 + #(n);",
    "Set #(r) = #(n) / #(d) * #(d) - #(n);",
    "Set #(q) = #(n) / #(d); Set #(m) = #(d) * #(q); Set #(r) = #(n) - #(m);",
    "Set #(m) = #(n) / #(d) * #(d); Set #(m) = 0 - #(m); Set #(r) = #(n) + #(m);",
    "Set #(r) = 0; If #(n) / #(d) * #(d) = #(n) ( Set #(r) = 1; );",
    "Set #(m) = #(n) / #(d) * #(d); Set #(r) = #(n) - #(m) != 0 + 1;",
    "Set #(m) = #(n) / #(d) * #(d); Set #(r) = #(n) - #(m) = 1 + 1;",
    "Set #(by) = #(d); Set #(r) = #(n) / #(by) * #(by) * -1 + #(n); Set #(by) = 3;",
];
const EDGES: &[i32] = &[-4, 0, 1, 2, 46_338, 65_530, -65_540, 1 << 30, i32::MAX - 9, i32::MIN];

pub fn script(mut dice: Dice) -> Sample {
    let mut source = "Set #(sum) = 0; Set #(seed) = 1;\n".to_owned();
    for _ in 0..6 {
        let mut number = || if dice.percent(70) { dice.pick(EDGES) } else { dice.integer() };
        let (start, whole) = (number(), number());
        let outer = match dice.below(8) {
            0 => "Set #(d) = #(seed);".to_owned(),
            1 => "Set #(d) = #(j) + 1; If #(j) = 3 ( Set #(d) = Null; );".to_owned(),
            2 | 3 => "Set #(d) = #(d) + 1;".to_owned(),
            _ => format!("Set #(d) = #(j) + {start};"),
        };
        let inner = dice.pick(&[
            "",
            "",
            "",
            "Set #(d) = #(d) + 1;",
            "Set #(d) = #(i) * 2 + 1;",
            "Set #(d) = #(d) - 7;",
            "If #(i) = 20 ( DT:[-|\"#(d)\"]; );",
            "If #(i) = 20 ( GenerateRandom:[\"d\"|-3|9]; );",
        ]);
        let dividend = match dice.below(5) {
            0 => "#(seed)".to_owned(),
            1 => format!("#(i) + {whole}"),
            2 => "#(i) / 3 - 5 * #(d)".to_owned(),
            3 => "#(seed) / #(d) * #(d) - 1".to_owned(),
            _ => "2147483647 - #(i)".to_owned(),
        };
        let guard = dice.pick(&["True", "True", "#(d) > 0", "#(n) > -1", "#(d) != 0"]);
        source += &format!(
            "Set #(d) = {start};
Loop For 12: #(j) (
  {outer}
  Loop For 30: #(i) (
    Set #(seed) = #(seed) * 1103515245 + 12345; Set #(n) = {dividend};
    If {guard} ( {} If #(r) = Null ( Set #(sum) = #(sum) + 1; ); Else ( Set #(sum) = #(sum) * 31 + #(r); ); );
    {inner}
  );
);
DT:[-|\"#(sum) #(r) #(q) #(m)\"];\n",
            dice.pick(FORMS)
        );
    }
    Sample { source, input: String::new() }
}
