//! Long `Else If` chains in hot loops: switches, tables and arrays, with keys in, between and beyond their cases.

use super::Sample;
use super::dice::Dice;

/// What branches do. `@` is a variable that goes with the branch, `%` a Number and `?` any literal.
const BODIES: &[&str] = &[
    "Set #(a) = %;",
    "Set #(a) = %; Set #(b) = %;",
    "Set #(v) = ?;",
    "Set #(a) = @;",
    "Set #(v) = @;",
    "Set @ = #(a);",
    "Set @ = #(v);",
    "Set @ = ?;",
    "Set @ = @ + 1;",
    "Set @ = @ * % + #(i); Set #(b) = #(b) + @;",
    "Set #(b) = @; Set @ = #(a); Set #(a) = #(b);",
    "Set #(key) = %; Set #(a) = %;",
    "Set #(a) = #(a) / % + %;",
    "If @ < #(a) ( Set @ = #(a); );",
    "If #(i) > % ( Set #(key) = %; Set #(a) = %; ); Else ( Set #(b) = @; );",
    "If @ ( Set #(a) = %; );",
    "Set #(v) = ? + #(a);",
    "Set #(a) = %; DT:[-|\"#(a) #(key)\"];",
    "",
];
const LITERALS: &[&str] =
    &["0", "7", "True", "False", "Null", "\"\"", "\"a\"", "\"7\"", "\"some longer text\""];

pub fn script(mut dice: Dice) -> Sample {
    let first = dice.pick(&[0, 0, 0, 1, -5, 1000, i32::MIN, i32::MAX - 40]);
    let gap = dice.pick(&[1, 1, 1, 2, 5, 1000]);
    let mut writer = Writer { count: dice.pick(&[3, 4, 6, 9, 20, 150]), first, gap, dice };
    let mut source =
        "Set #(a) = 1; Set #(b) = 2; Set #(v) = 3; Set #(sum) = 0; Set #(seed) = 1;\n".to_owned();
    let unset = writer.dice.pick(&[0, 0, 30]);
    for index in 0..=writer.count {
        if !writer.dice.percent(unset) {
            source += &format!("Set #(e{index}) = {};\n", writer.dice.below(50));
        }
    }
    let mut body = String::new();
    for frame in 0..writer.dice.between(1, 3) {
        body += &writer.key();
        let chain = writer.chain();
        if writer.dice.percent(40) {
            source += &format!("Frame:[{frame}]<\n{chain}>;\n");
            body += &format!("PlayFrame:[{frame}];\n").repeat(writer.dice.between(1, 2));
        } else {
            body += &chain;
        }
        body += "Set #(t) = #(a) + #(b); If #(t) != Null ( Set #(sum) = #(sum) * 31; );\n\
                 If #(t) < 99 ( Set #(sum) = #(sum) + 1; ); If #(v) = 7 ( Set #(sum) = #(sum) + 2; );\n\
                 If #(t) > \"...........\" ( Set #(a) = 5; Set #(b) = 6; );\n";
    }
    if writer.dice.percent(50) {
        body += "DT:[-|\"#(a) #(b) #(v) #(e1)\"];\n";
    } else {
        body += "Set #(sum) = #(sum) * 3 + #(a) - #(b); If #(sum) > \"...........\" ( Set #(sum) = 1; );\n";
    }
    // Without its tests of length, the loop has only Numbers.
    let has_strings = [&source, &body].iter().any(|text| text.contains("= \""));
    let body = if has_strings { body } else { body.replace("\"...........\"", "2000000000") };
    source += &format!("Loop For 150: #(i) (\nSet #(seed) = #(seed) * 75 + 74 / 3;\n{body});\n");
    Sample { source, input: String::new() }
}

struct Writer {
    dice: Dice,
    count: usize,
    first: i32,
    gap: i32,
}

impl Writer {
    fn key(&mut self) -> String {
        let span = self.count as i32 + self.dice.pick(&[0, 0, 3]);
        let source = self.dice.pick(&["#(i)", "#(i)", "#(seed)"]);
        let (first, gap) =
            (self.first.wrapping_sub(self.dice.pick(&[0, 0, 1])), self.dice.pick(&[self.gap, 1]));
        let key = format!("Set #(key) = {source} / {span} * -{span} + {source} * {gap} + {first};\n");
        if self.dice.percent(15) {
            let unset = self.dice.pick(&["", "", "If #(i) = 90 ( Set #(key) = Null; );"]);
            let last = first.saturating_add(span).to_string();
            let bound = self.dice.pick(&[&*last, &last, &last, "#(i)", "#(v)"]);
            return format!("{unset} Break; GenerateRandom:[\"key\"|{first}|{bound}]; Break;\n");
        }
        let odd = match self.dice.below(10) {
            0 => "Null".to_owned(),
            1 => self.dice.pick(&["True", "False"]).to_owned(),
            2 => "\"\" + #(key)".to_owned(),
            3 => self.dice.pick(&[i32::MIN, i32::MAX]).to_string(),
            _ => return key,
        };
        key + &format!("If #(i) / 3 * 3 = #(i) ( Set #(key) = {odd}; );\n")
    }

    fn chain(&mut self) -> String {
        let (body, test) = (self.dice.pick(BODIES), self.dice.weighted(&[(6, "="), (2, "<"), (1, ">")]));
        let key = self.dice.weighted(&[(8, "#(key)"), (1, "#(key) / 2"), (1, "#(key) + 1 - #(b)")]);
        let (noise, keyword) =
            (self.dice.pick(&[0, 0, 0, 10, 60]), self.dice.weighted(&[(4, "Else If"), (1, "If")]));
        let mut chain = String::new();
        for link in 0..self.count {
            let place = match self.dice.percent(noise) {
                true => self.dice.below(self.count + 2),
                false if test == ">" => self.count - link,
                false => link,
            };
            let constant = self.first.wrapping_add(place as i32 * self.gap);
            let forms = if self.dice.percent(noise) { 4 } else { 1 };
            let condition = match self.dice.below(forms) {
                0 => format!("{key} {test} {constant}"),
                1 => format!("{key} = \"{constant}\""),
                _ => format!("{constant} {} #(key)", self.dice.pick(&["=", "<", ">"])),
            };
            let body = if self.dice.percent(noise) { self.dice.pick(BODIES) } else { body };
            chain += &format!(
                "{} {condition} ( {} );\n",
                if link == 0 { "If" } else { keyword },
                self.body(body, link, noise)
            );
        }
        if self.dice.percent(60) {
            let body = if self.dice.percent(30) { self.dice.pick(BODIES) } else { body };
            chain += &format!("Else ( {} );\n", self.body(body, self.count, noise));
        }
        chain
    }

    fn body(&mut self, pattern: &str, link: usize, noise: usize) -> String {
        let own = if self.dice.percent(noise) {
            self.dice.pick(&["a", "key", "e0"]).to_owned()
        } else {
            format!("e{link}")
        };
        let parts = pattern.chars().map(|letter| match letter {
            '@' => format!("#({own})"),
            '%' => self.dice.integer().to_string(),
            '?' => self.dice.pick(LITERALS).to_owned(),
            _ => letter.to_string(),
        });
        parts.collect()
    }
}
