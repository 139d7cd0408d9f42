//! Nested loops that add up products, some of which can run in vectors and some of which only look so.

use super::Sample;
use super::dice::Dice;

pub fn script(mut dice: Dice) -> Sample {
    let mut source = "Set #(p) = 0; Set #(q) = 0; Set #(s) = 0; Set #(t) = 0; Set #(k) = 0;\n".to_owned();
    for _ in 0..5 {
        let mut writer = Writer { dice: &mut dice, operands: vec!["#(i)", "#(i)", "#(j)", "#(k)"] };
        let body: String = (0..writer.dice.between(1, 4)).map(|_| writer.statement(0) + "\n").collect();
        let start = dice.pick(&[0, 0, 1, -30, 46_300, i32::MAX - 200, i32::MIN + 200]);
        let step = dice.pick(&[1, 1, 2, 3]);
        let inner = match dice.below(5) {
            0 => format!("Loop For {}: #(i) (\n{body});", dice.between(15, 70)),
            1 => format!("Loop For #(length): #(i) (\n{body});"),
            2 => format!(
                "Set #(i) = {start}; Set #(end) = {start} - #(length);
Loop While #(i) > #(end) (\n{body}Set #(i) = #(i) - {step}; );"
            ),
            3 => {
                format!("Set #(i) = -9; Loop While #(i) * 2 + 1 < #(length) ( Set #(i) = #(i) + 1;\n{body});")
            }
            _ => format!(
                "Set #(i) = {start}; Set #(end) = {start} + #(length);
Loop While #(i) < #(end) (\n{body}Set #(i) = #(i) + {step}; );"
            ),
        };
        source += &format!(
            "Loop For 12: #(j) (
Set #(length) = #(j) * 7; Set #(flag) = #(j) > 4;
{inner}
Set #(t) = #(t) * 3 + #(p) + #(q) + #(i);
);
DT:[-|\"#(s) #(t) #(k)\"];\n"
        );
    }
    Sample { source, input: String::new() }
}

struct Writer<'a> {
    dice: &'a mut Dice,
    /// The variables that a round has set so far, and the counters.
    operands: Vec<&'static str>,
}

impl Writer<'_> {
    fn operand(&mut self) -> String {
        match self.dice.below(40) {
            // These make a round depend on the one before.
            0 => self.dice.pick(&["#(p)", "#(q)", "#(s)"]).to_owned(),
            1..=10 => self.dice.integer().to_string(),
            _ => self.dice.pick(&self.operands).to_owned(),
        }
    }

    fn formula(&mut self) -> String {
        let mut formula = self.operand();
        for _ in 0..self.dice.below(5) {
            formula += &match self.dice.pick(&["+", "-", "*", "*", "/"]) {
                "/" => format!(" / {}", self.dice.pick(&[2, 3, 7, 8, 10, 1000, 65_537, i32::MAX, -3])),
                operator => format!(" {operator} {}", self.operand()),
            };
        }
        formula
    }

    fn condition(&mut self) -> String {
        let test = match self.dice.below(4) {
            0 => format!("#(i) / {0} * {0} = #(i)", self.dice.pick(&[2, 3, 29])),
            1 => format!("#(i) - #(j) = {}", self.dice.below(50)),
            _ => format!("{} {} {}", self.formula(), self.dice.pick(&["<", ">", "=", "!="]), self.operand()),
        };
        test + self.dice.pick(&["", "", "", "", " + #(flag)", " - #(flag)", " * #(flag)", " = #(flag)"])
    }

    fn statement(&mut self, depth: usize) -> String {
        let sum = self.dice.pick(&["#(s)", "#(t)"]);
        match self.dice.below(if depth < 2 { 12 } else { 6 }) {
            0 => format!("Set {sum} = {sum} + 1;"),
            1 | 2 => format!("Set {sum} = {} + {sum};", self.formula()),
            3 => format!("Set {sum} = {sum} - {};", self.operand()),
            4 => format!("Set {sum} = {} + {sum};", self.condition()),
            5 => format!("Set #(k) = #(k) + {};", self.dice.pick(&["1", "-7", "#(j)"])),
            6 | 7 => {
                let (name, formula) = (self.dice.pick(&["#(p)", "#(q)"]), self.formula());
                self.operands.push(name);
                format!("Set {name} = {formula};")
            }
            8 => {
                let rare = self.dice.pick(&[
                    "DT:[-|\"#(i) #(p) #(q) #(s)\"];",
                    "Set #(q) = #(i);",
                    "Set #(s) = #(s) * 3;",
                ]);
                format!("If #(i) - #(j) = {} ( {rare} );", self.dice.below(50))
            }
            _ => {
                let mut chain = format!("If {} ( {} );", self.condition(), self.statement(depth + 1));
                if self.dice.percent(30) {
                    chain += &format!(" Else If {} ( {} );", self.condition(), self.statement(depth + 1));
                }
                if self.dice.percent(40) {
                    chain += &format!(" Else ( {} );", self.statement(depth + 1));
                }
                chain
            }
        }
    }
}
