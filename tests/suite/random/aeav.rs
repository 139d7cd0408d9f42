//! Random AEAV programs. Counts are small and every call burns `fuel`, so they always end.
//!
//! `n` variables and parameters hold numbers or text that spells one; `s` variables hold anything.

use super::Sample;
use super::dice::Dice;

const TEXTS: &[&str] =
    &["\"\"", "\"a\"", "\"0\"", "\"12\"", "\"é🔍\"", "\"[n0]\"", "\"<[n1] [never]>\"", "\"[\""];
const LINES: &[&str] = &["7", "-3", "0", "007", "", "word", "2147483648", " 5", "é"];

struct Writer {
    dice: Dice,
    statements: Vec<String>,
    /// Of the functions `f0`, `f1` and so on.
    arities: Vec<usize>,
    /// How many parameters are in scope.
    parameters: usize,
    with_strings: bool,
    loop_count: usize,
}

pub fn program(mut dice: Dice) -> Sample {
    let arities: Vec<_> = (0..dice.between(1, 3)).map(|_| dice.below(4)).collect();
    let with_strings = dice.percent(65);
    let statements = vec![format!("fuel = 40 n0 = 1-9 n1 = {} n2 = 0", dice.integer())];
    let mut writer = Writer { dice, statements, arities, parameters: 0, with_strings, loop_count: 0 };
    for function in 0..writer.arities.len() {
        writer.parameters = writer.arities[function];
        let parameters: String = (0..writer.parameters).map(|index| format!(" (p{index})")).collect();
        writer.statements.push(format!("new f{function}{parameters}"));
        writer.block(1);
        writer.statements.push(format!(";f{function}"));
    }
    writer.parameters = 0;
    for _ in 0..4 {
        writer.block(0);
    }
    let Writer { mut dice, statements, .. } = writer;
    let source = statements.join(dice.pick(&["\n", "\n", " ", " (a remark) "])) + "\n";
    let input = (0..dice.below(30)).map(|_| format!("{}\n", dice.pick(LINES))).collect();
    Sample { source, input }
}

impl Writer {
    fn number_variable(&mut self) -> String {
        let index = self.dice.below(3 + self.parameters);
        match index.checked_sub(3) {
            Some(parameter) => format!("(p{parameter})"),
            None => format!("n{index}"),
        }
    }

    fn text_variable(&mut self) -> String {
        if self.with_strings { format!("s{}", self.dice.below(3)) } else { self.number_variable() }
    }

    fn number(&mut self) -> String {
        match self.dice.below(400) {
            0 => self.anything(),
            1..=120 => self.dice.integer().to_string(),
            121..=135 => self.dice.pick(&["1-6", "0-0", "9-2", "-5-5"]).to_owned(),
            136..=160 => format!("len {}", self.anything()),
            161..=170 if self.with_strings => self.dice.pick(&["\"12\"", "\"[n0]\""]).to_owned(),
            _ => self.number_variable(),
        }
    }

    fn anything(&mut self) -> String {
        if self.dice.percent(40) { self.text_variable() } else { self.short() }
    }

    /// Never an `s` variable, which a loop could double.
    fn short(&mut self) -> String {
        match self.dice.below(8) {
            0..=2 if self.with_strings => self.dice.pick(TEXTS).to_owned(),
            3 if self.with_strings => "_input_".to_owned(),
            _ => self.number_variable(),
        }
    }

    fn arithmetic(&mut self) -> String {
        let mut expression = self.number();
        for _ in 0..self.dice.between(1, 3) {
            let operator = self.dice.pick(&["add", "+", "sub", "mul", "mul", "div", "mod", "pow"]);
            let operand = match operator {
                "div" | "mod" | "pow" if self.dice.percent(93) => {
                    self.dice.pick(&["1", "2", "3", "10", "64", "65537", "2147483647", "1-9"]).to_owned()
                }
                _ => self.number(),
            };
            expression += &format!(" {operator} {operand}");
        }
        expression
    }

    fn condition(&mut self) -> String {
        format!("if {} {} {}", self.anything(), self.dice.pick(&["=", "<", ">", "!", "&"]), self.anything())
    }

    fn simple_statement(&mut self) -> String {
        let (number, text) = (self.number_variable(), self.text_variable());
        match self.dice.below(12) {
            0 | 1 => format!("out {}", self.anything()),
            2 => format!("{number} is {}", self.number()),
            3 if self.with_strings => format!("{text} = $$ {}", self.short()),
            4 if self.with_strings => format!("{text} = {}", self.anything()),
            5 if self.with_strings => format!("{} {text}", self.dice.pick(&["rev", "rev", "len"])),
            6 if self.with_strings => format!("{text} = \"[s0]-[n0]\""),
            _ => format!("{number} = {}", self.arithmetic()),
        }
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..self.dice.between(1, 5) {
            self.statement(depth);
        }
    }

    fn statement(&mut self, depth: usize) {
        let statement = match self.dice.below(if depth < 3 { 16 } else { 12 }) {
            0 => format!("{} {}", self.condition(), self.simple_statement()),
            1 => format!("{} {} {}", self.condition(), self.condition(), self.simple_statement()),
            2 | 3 => {
                let function = self.dice.below(self.arities.len());
                let arguments: String =
                    (0..self.arities[function]).map(|_| format!(" {}", self.number())).collect();
                format!("fuel = fuel sub 1 if fuel > 0 f{function}{arguments}")
            }
            4 if self.with_strings => "if len s0 < 40 s0 = [s0]".to_owned(),
            4..=11 => self.simple_statement(),
            12..=14 => {
                let count = self.dice.pick(&["0", "1", "3", "5", "-2", "0-4", "len n0", "\"2\""]);
                let [opening, closing] = [(); 2].map(|()| match self.dice.percent(20) {
                    true => self.condition() + " ",
                    false => String::new(),
                });
                self.statements.push(format!("{opening}loop {count}"));
                self.block(depth + 1);
                closing + ";loop"
            }
            _ => {
                self.loop_count += 1;
                let (counter, rounds) = (format!("w{}", self.loop_count), self.dice.below(6));
                let opening = if self.dice.percent(20) { self.condition() } else { String::new() };
                self.statements.push(format!("{counter} = 0 {opening} loopi"));
                self.block(depth + 1);
                format!("{counter} = {counter} add 1 if {counter} < {rounds} ;loopi")
            }
        };
        self.statements.push(statement);
    }
}
