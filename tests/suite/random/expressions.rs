//! Random AACS operands and expressions.
//!
//! A variable's first letter says what it holds: `n` a Number and `b` a Boolean (either may get
//! another type, but never a String), `s` a String and `v` anything.

use super::dice::Dice;

const OPERATORS: [&str; 8] = ["+", "-", "*", "/", "<", ">", "=", "!="];
const COMPARISONS: [&str; 4] = ["<", ">", "=", "!="];
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "", "a", "b", "ab", "aabb", "aba", " ", "0", "1", "7", "-", "-1", "40", "true", "false", "null", "e",
    "é", "née", "異議あり", "🔍", "a🔍é", "#(n0)", "#(s0) #(v0)", "#(b0)#Red!", "#(", "n1)", r"\NL", "#[20]",
    "seven b", "eight by", "just sixteen, ab", "The witness saw a cab at the abbey at 7, and another cab at 11 or so, née 1.",
];

pub struct Expressions {
    pub dice: Dice,
    /// How many variables there are of each letter.
    pub pool: usize,
    /// The percentage of Numbers and Booleans that are replaced by another type.
    pub wildness: usize,
    /// The counters of the loops around this place.
    pub counters: Vec<String>,
}

impl Expressions {
    pub fn name(&mut self, letters: &str) -> String {
        format!("{}{}", char::from(self.dice.pick(letters.as_bytes())), self.dice.below(self.pool))
    }

    pub fn variable(&mut self, letters: &str) -> String {
        format!("#({})", self.name(letters))
    }

    pub fn text(&mut self) -> String {
        format!("\"{}\"", self.dice.pick(TEXTS))
    }

    pub fn literal(&mut self, letter: char) -> String {
        match letter {
            'n' => self.dice.integer().to_string(),
            'b' => self.dice.pick(&["True", "False"]).to_owned(),
            's' => self.text(),
            _ if self.dice.percent(10) => "Null".to_owned(),
            _ => {
                let letter = self.dice.pick(&['n', 'n', 'b', 's']);
                self.literal(letter)
            }
        }
    }

    fn wrong_type(&mut self) -> Option<String> {
        self.dice.percent(self.wildness).then(|| match self.dice.below(6) {
            0 => self.dice.pick(&["Null", "#(unset)"]).to_owned(),
            1 | 2 => self.literal('b'),
            _ => self.variable("nbb"),
        })
    }

    pub fn number_variable(&mut self) -> String {
        if !self.counters.is_empty() && self.dice.percent(35) {
            return self.counters[self.dice.below(self.counters.len())].clone();
        }
        self.variable("n")
    }

    pub fn number(&mut self) -> String {
        self.wrong_type()
            .unwrap_or_else(|| if self.dice.percent(60) { self.number_variable() } else { self.literal('n') })
    }

    fn boolean(&mut self) -> String {
        self.wrong_type()
            .unwrap_or_else(|| if self.dice.percent(85) { self.variable("b") } else { self.literal('b') })
    }

    pub fn anything(&mut self) -> String {
        if self.dice.percent(60) { self.variable("vvvsnb") } else { self.literal('v') }
    }

    pub fn divisor(&mut self) -> i32 {
        match self.dice.integer() {
            0 if !self.dice.percent(self.wildness) => 2,
            divisor => divisor,
        }
    }

    /// Divides only by constants.
    pub fn arithmetic(&mut self) -> String {
        let mut expression = self.number();
        for _ in 0..self.dice.pick(&[0, 1, 1, 1, 2, 2, 3, 6]) {
            expression += &match self.dice.pick(&["+", "+", "-", "*", "/"]) {
                "/" => format!(" / {}", self.divisor()),
                operator => format!(" {operator} {}", self.number()),
            };
        }
        expression
    }

    /// Never a String.
    pub fn condition(&mut self, with_strings: bool) -> String {
        let comparison = self.dice.pick(&COMPARISONS);
        let mut condition = match self.dice.below(if with_strings { 10 } else { 7 }) {
            0 => self.boolean(),
            1 | 2 => {
                let (value, divisor) = (self.number_variable(), self.dice.pick(&[2, 2, 3, 4, 5, 8, -2]));
                format!("{value} / {divisor} * {divisor} {comparison} {value}")
            }
            3 | 4 => format!("{} {comparison} {}", self.number_variable(), self.number()),
            5 | 6 => format!("{} {comparison} {}", self.arithmetic(), self.number()),
            7 => format!("{} {comparison} {}", self.variable("v"), self.anything()),
            _ => {
                let subject = if self.dice.percent(25) { self.joining() } else { self.variable("s") };
                let other = if self.dice.percent(60) { self.text() } else { self.anything() };
                format!("{subject} {} {other}", self.dice.pick(&OPERATORS[2..]))
            }
        };
        while self.dice.percent(15) {
            condition += &format!(" {} {}", self.dice.pick(&["+", "-", "*", "=", "!="]), self.boolean());
        }
        condition
    }

    /// Always a String.
    pub fn joining(&mut self) -> String {
        let mut expression = match self.dice.below(4) {
            0 => self.text(),
            1 => format!("{} + {}", self.anything(), self.variable("s")),
            _ => self.variable("s"),
        };
        for _ in 0..self.dice.below(4) {
            expression += &format!(" {} {}", self.dice.pick(&["+", "+", "-"]), self.string_operand());
        }
        expression
    }

    pub fn string_operand(&mut self) -> String {
        match self.dice.below(6) {
            0 | 1 => self.text(),
            2 | 3 => self.variable("s"),
            4 => self.number(),
            _ => self.anything(),
        }
    }

    /// Any operators on any operands.
    pub fn mixture(&mut self) -> String {
        let mut expression = self.anything();
        for _ in 0..self.dice.pick(&[0, 0, 1, 1, 1, 2, 3]) {
            let operator = if self.dice.percent(40) { "+" } else { self.dice.pick(&OPERATORS) };
            expression += &format!(" {operator} {}", self.anything());
        }
        expression
    }
}
