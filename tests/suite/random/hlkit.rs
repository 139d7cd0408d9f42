//! Random HL Kit scripts. Every loop has a counter of its own, so they always end.

use super::Sample;
use super::dice::Dice;

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "1", "2", "3", "7", "10", "0.5", "0.1", "2.75", "-1", "–4", "1000000", "4294967296", "9007199254740993",
    "0.000001", "\"12abc\"", "\"-.5\"",
];
const TEXTS: &[&str] =
    &["\"\"", "\"a\"", "\"88mph7\"", "\" 3.50\"", "\"-\"", "\"é🔍\"", "\"#(n0)\"", "2.50", "7"];
const DEEPEST: usize = 3;

struct Writer {
    dice: Dice,
    source: String,
    pool: usize,
    with_strings: bool,
}

pub fn script(mut dice: Dice) -> Sample {
    let (pool, with_strings) = (dice.pick(&[1, 2, 4, 20]), dice.percent(60));
    let mut writer = Writer { dice, source: String::new(), pool, with_strings };
    for index in 0..pool {
        let start = writer.dice.pick(NUMBERS);
        writer.line(format!("var n{index} as number\nvar s{index} as string\nn{index} = {start}"));
    }
    for depth in 0..DEEPEST {
        writer.line(format!("var i{depth} as number"));
    }
    for _ in 0..4 {
        writer.block(0);
    }
    Sample { source: writer.source, input: String::new() }
}

impl Writer {
    fn line(&mut self, text: impl AsRef<str>) {
        self.source += &format!("{}\n", text.as_ref());
    }

    fn variable(&mut self, letter: char) -> String {
        format!("{letter}{}", self.dice.below(self.pool))
    }

    fn arithmetic(&mut self, depth: usize) -> String {
        match self.dice.below(if depth == 0 { 6 } else { 14 }) {
            0 | 1 => self.dice.pick(NUMBERS).to_owned(),
            2 => format!("i{}", self.dice.below(DEEPEST)),
            3 if self.with_strings => self.variable('s'),
            3..=5 => self.variable('n'),
            6 => format!("-({})", self.arithmetic(depth - 1)),
            7 => format!("({})", self.arithmetic(depth - 1)),
            8 => format!("{} {} {}", self.arithmetic(depth - 1), self.dice.pick(&["/", "%"]), self.divisor()),
            _ => {
                let operator = self.dice.pick(&["+", "-", "*"]);
                format!("{} {operator} {}", self.arithmetic(depth - 1), self.arithmetic(depth - 1))
            }
        }
    }

    /// Seldom zero, so that most scripts run on.
    fn divisor(&mut self) -> String {
        match self.dice.below(30) {
            0 => self.dice.pick(&["0", "n0", "i0"]).to_owned(),
            1..=12 => format!("({} + 0.3)", self.arithmetic(1)),
            _ => self.dice.pick(NUMBERS).to_owned(),
        }
    }

    fn condition(&mut self) -> String {
        let comparison = self.dice.pick(&["=", "<>", "<", "<=", ">", ">="]);
        format!("({} {comparison} {})", self.arithmetic(1), self.arithmetic(1))
    }

    /// Holds at most one string variable if `is_short`, so that no loop doubles a string.
    fn join(&mut self, is_short: bool) -> String {
        let mut parts: Vec<_> = (0..self.dice.below(3))
            .map(|_| match self.dice.below(3) {
                0 => self.dice.pick(TEXTS).to_owned(),
                1 if !is_short => self.variable('s'),
                _ => self.variable('n'),
            })
            .collect();
        let (place, letter) = (self.dice.below(parts.len() + 1), self.dice.pick(&['s', 's', 'n']));
        parts.insert(place, self.variable(letter));
        parts.join(" & ")
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..self.dice.between(1, 5) {
            self.statement(depth);
        }
    }

    fn statement(&mut self, depth: usize) {
        let (number, text, counter) = (self.variable('n'), self.variable('s'), format!("i{depth}"));
        let line = match self.dice.below(if depth < DEEPEST { 16 } else { 10 }) {
            0 => format!("debug {}", self.join(false)),
            1 => format!("{number} /= {}", self.divisor()),
            2 | 3 if self.with_strings => format!("{text} = {}", self.join(depth > 0)),
            4 if self.with_strings => format!("{text} &= {}", self.dice.pick(TEXTS)),
            5 if self.dice.percent(5) => format!("doneif {}", self.condition()),
            2..=9 => {
                format!("{number} {} {}", self.dice.pick(&["=", "=", "+=", "-=", "*="]), self.arithmetic(3))
            }
            10..=12 => {
                for keyword in ["if", "elseif", "elseif"].iter().take(self.dice.between(1, 3)) {
                    let condition = self.condition();
                    self.line(format!("{keyword} {condition} then"));
                    self.block(depth + 1);
                }
                if self.dice.percent(50) {
                    self.line("else");
                    self.block(depth + 1);
                }
                "endif".to_owned()
            }
            13 | 14 => {
                let (first, last) = (self.dice.pick(&["0", "1", "-1.5", "3"]), self.dice.below(7));
                self.line(format!("for {counter} = {first} to {last} + {number} % 2"));
                self.block(depth + 1);
                "next".to_owned()
            }
            _ => {
                let start = self.dice.below(6);
                self.line(format!("{counter} = {start}\nwhile ({counter} >= 1)"));
                self.block(depth + 1);
                format!("{counter} -= 1\nloop")
            }
        };
        self.line(line);
    }
}
