//! State machines: variables that hold one of a few literals, are compared with them, and name frames.

use super::Sample;
use super::dice::Dice;

/// IDs that are hard to tell apart, or that other types spell.
const AWKWARD: &[&str] = &[
    "0",
    "1",
    "\"2\"",
    "\"02\"",
    "-1",
    "\"true\"",
    "\"null\"",
    "\"Undefined\"",
    "\"é\"",
    "\"Room\"",
    "\"the same start, one, and the same end\"",
    "\"the same start, two, and the same end\"",
];
const NOT_IDS: &[&str] = &["True", "False", "Null", "\"\"", "\"missing\"", "999"];

pub fn script(mut dice: Dice) -> Sample {
    let (count, style) = (dice.pick(&[2, 4, 7, 12, 40, 130]), dice.below(4));
    let id = |index: usize| match style {
        0 => index.to_string(),
        1 if index < AWKWARD.len() => AWKWARD[index].to_owned(),
        _ => format!("\"Room{index}\""),
    };
    let ids = (0..count).map(id).collect();
    let (computes, strays) = (style != 1 && dice.percent(30), dice.pick(&[0, 0, 0, 5]));
    let mut writer = Writer { dice, ids, is_numbered: style == 0, computes, strays };
    let mut source =
        format!("Set #(sum) = 0; Set #(fuel) = 200; Set #(log) = \"\"; Set #(next) = {};\n", writer.id());
    if writer.dice.percent(70) {
        source += "Set #(last) = #(next);\n";
    }
    let (driver, is_uniform) = (writer.dice.below(5), writer.dice.percent(25));
    let go_on = "Set #(fuel) = #(fuel) - 1; If #(fuel) > 0 ( PlayFrame:[#(next)]; );";
    let tail = [go_on, "PlayFrame:[\"Step\"];", "", "", ""][driver];
    let mut chain = String::new();
    for (index, id) in writer.ids.clone().iter().enumerate() {
        let work = if is_uniform { String::new() } else { writer.statement() };
        let scene = format!("Set #(sum) = #(sum) * 7 + {index}; {work} {}", writer.choose_next(is_uniform));
        source += &format!("Frame:[{id}]< {scene} {tail} >;\n");
        chain += &format!("{} #(next) = {id} ( {scene} );\n", if index == 0 { "If" } else { "Else If" });
    }
    let [before, after] = [(); 2].map(|()| writer.statement());
    let rebound = match writer.dice.percent(15) {
        true => format!(
            "If #(fuel) = 150 ( Frame:[{}]< Set #(sum) = 5; {} >; );",
            writer.id(),
            writer.choose_next(true)
        ),
        false => String::new(),
    };
    source += &format!("Frame:[\"Step\"]< {before} {rebound} {go_on} >;\n");
    let round = ["PlayFrame:[#(next)];", "PlayFrame:[#(next)|#(next)];\nPlayFrame:[#(next)];", &chain];
    source += &match driver.checked_sub(2) {
        Some(kind) => format!("Loop For 200: #(fuel) ( {before} {rebound}\n{} {after} );\n", round[kind]),
        None => "PlayFrame:[\"Step\"];\n".to_owned(),
    };
    Sample { source: source + "DT:[-|\"#(next) #(last)\"]; Set #(last) = #(next);\n", input: String::new() }
}

struct Writer {
    dice: Dice,
    ids: Vec<String>,
    is_numbered: bool,
    /// Whether IDs are also worked out, and the percentage that name no frame.
    computes: bool,
    strays: usize,
}

impl Writer {
    fn id(&mut self) -> String {
        self.ids[self.dice.below(self.ids.len())].clone()
    }

    fn literal(&mut self) -> String {
        if self.dice.percent(25) { self.dice.pick(NOT_IDS).to_owned() } else { self.id() }
    }

    fn choose_next(&mut self, is_uniform: bool) -> String {
        let (first, count) = (self.id(), self.ids.len());
        let second =
            if self.dice.percent(self.strays) { self.dice.pick(NOT_IDS).to_owned() } else { self.id() };
        match if is_uniform { 3 } else { self.dice.below(4) } {
            0 if self.dice.percent(30) => format!("If #(sum) > 0 ( Set #(next) = {first}; );"),
            0 => format!("Set #(next) = {first};"),
            1 if self.computes => format!(
                "Set #(n) = #(fuel) / {count} * -{count} + #(fuel); Set #(next) = {} + #(n);",
                if self.is_numbered { self.dice.pick(&["0", "0", "\"\""]) } else { "\"Room\"" }
            ),
            _ => format!("If #(sum) > 0 ( Set #(next) = {first}; ); Else ( Set #(next) = {second}; );"),
        }
    }

    fn statement(&mut self) -> String {
        let (literal, variable) = (self.literal(), self.dice.pick(&["#(next)", "#(last)"]));
        let test = self.dice.pick(&["=", "=", "!=", "<", ">", "*", "/"]);
        let count = "( Set #(sum) = #(sum) + 1; );";
        match self.dice.below(14) {
            0 | 1 => "Set #(last) = #(next);".to_owned(),
            2 => format!("If #(next) {test} #(last) {count}"),
            3 => format!("If {variable} {test} {literal} {count}"),
            4 => format!("Set #(result) = {literal} {test} {variable}; DT:[-|\"#(result)\"];"),
            5 => format!("If {variable} {count}"),
            6 => format!("Set #(log) = #(log) + {variable};"),
            7 => format!("Set #(log) = {variable} + #(log) - #(last);"),
            8 => format!(
                "Set #(open) = {variable}; Set #(open) = #(open) + #(sum); Set #(both) = #(last) + #(next);"
            ),
            9 => format!("DT:[{variable}|\"#(last)\"];"),
            10 if !self.is_numbered => format!("Set #(last) = {};", self.dice.pick(&NOT_IDS[..5])),
            11 => "Set #(speech) = \"#(last)\"; DT:[-|#(speech)];".to_owned(),
            _ => String::new(),
        }
    }
}
