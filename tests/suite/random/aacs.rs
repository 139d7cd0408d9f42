//! Random AACS scripts that always end.
//!
//! Loops have counters of their own. A helper frame `hN` plays only the helpers before it, within a
//! budget of steps. Every other frame `fN` may play anything, but uses up `#(fuel)` and does nothing
//! once that has run out. Each script uses only some kinds of statement, so that many are tidy
//! enough for the optimiser to go far.

use super::Sample;
use super::dice::Dice;
use super::expressions::Expressions;

/// Writes a statement that runs for at most about `budget` steps.
pub type Statement = fn(&mut Writer, usize);

const NUMERIC: &[(usize, Statement)] = &[
    (20, Writer::set_number),
    (6, Writer::remainder),
    (6, Writer::divide),
    (6, Writer::bound),
    (5, Writer::set_boolean),
    (8, Writer::diamond),
    (10, Writer::branches),
    (8, Writer::counted_loop),
    (8, Writer::while_loop),
    (8, Writer::play),
    (5, Writer::say),
];
const TEXTUAL: &[(usize, Statement)] = &[(20, Writer::set_string), (15, Writer::set_anything)];
const UNUSUAL: &[(usize, Statement)] = &[
    (4, Writer::say_variable),
    (3, Writer::stage),
    (4, Writer::draw),
    (3, Writer::rebind),
    (3, Writer::play_variable),
    (1, Writer::fail),
];
const FRAME_BUDGET: usize = 40;

pub struct Writer {
    pub pick: Expressions,
    pub statements: Vec<(usize, Statement)>,
    source: String,
    depth: usize,
    with_strings: bool,
    /// The budget of each helper that may be played from here.
    helpers: Vec<usize>,
    frame_count: usize,
    loop_count: usize,
}

pub fn script(dice: Dice) -> Sample {
    let mut writer = Writer::new(dice);
    writer.set_variables();
    writer.define_frames();
    for _ in 0..writer.dice().between(1, 4) {
        writer.block(1000);
        writer.counted_loop(1000);
        writer.play(1000);
    }
    match writer.dice().below(100) {
        0 => writer.many_branches(),
        1 => writer.long_chain(),
        2 => writer.line(
            r#"Frame:["down"]< Set #(depth) = #(depth) + 1; Frame["down"]; Set #(depth) = 0; >;
Set #(depth) = 0; Frame["down"];"#,
        ),
        _ => {}
    }
    Sample { source: writer.finish(), input: String::new() }
}

impl Writer {
    pub fn new(mut dice: Dice) -> Writer {
        let with_strings = dice.percent(60);
        let mut statements = vec![NUMERIC[0]];
        for (group, chance) in [(NUMERIC, 80), (TEXTUAL, 80 * usize::from(with_strings)), (UNUSUAL, 25)] {
            statements.extend(group.iter().filter(|_| dice.percent(chance)));
        }
        let pool = dice.weighted(&[(10, 1), (30, 2), (35, 3), (15, 6), (7, 20), (3, 150)]);
        let wildness = dice.pick(&[0, 0, 0, 0, 1, 3, 15]);
        let frame_count = dice.between(1, 4);
        let pick = Expressions { dice, pool, wildness, counters: Vec::new() };
        let (source, helpers) = Default::default();
        Writer { pick, statements, source, depth: 0, with_strings, helpers, frame_count, loop_count: 0 }
    }

    pub fn finish(self) -> String {
        self.source
    }

    pub fn dice(&mut self) -> &mut Dice {
        &mut self.pick.dice
    }

    pub fn line(&mut self, text: impl AsRef<str>) {
        self.source += &format!("{}{}\n", "  ".repeat(self.depth), text.as_ref());
    }

    pub fn nested(&mut self, head: impl AsRef<str>, tail: &str, body: impl FnOnce(&mut Writer)) {
        self.line(head);
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line(tail);
    }

    pub fn set_variables(&mut self) {
        let fuel = self.dice().pick(&[5, 30, 200]);
        self.line(format!("Set #(fuel) = {fuel}; Set #(sum) = 0;"));
        for letter in ['n', 'b', 's', 'v'] {
            for index in 0..self.pick.pool {
                if letter == 's' || !self.pick.dice.percent(self.pick.wildness) {
                    let value = self.pick.literal(letter);
                    self.line(format!("Set #({letter}{index}) = {value};"));
                }
            }
        }
    }

    pub fn define_frames(&mut self) {
        for index in 0..self.dice().below(5) {
            let budget = self.dice().pick(&[1, 3, 8, 30]);
            self.nested(format!("Frame:[\"h{index}\"]<"), ">;", |writer| writer.block(budget));
            self.helpers.push(budget);
        }
        for index in 0..self.frame_count {
            self.define_frame(&format!("\"f{index}\""));
        }
    }

    pub fn define_frame(&mut self, id: &str) {
        let counters = std::mem::take(&mut self.pick.counters);
        self.nested(format!("Frame:[{id}]<"), ">;", |writer| {
            writer.nested("If #(fuel) > 0 (", ");", |writer| {
                writer.line("Set #(fuel) = #(fuel) - 1;");
                writer.block(FRAME_BUDGET);
                writer.tail_play();
            });
        });
        self.pick.counters = counters;
    }

    fn tail_play(&mut self) {
        let (first, second, condition) = (self.frame(), self.frame(), self.condition());
        match self.dice().below(5) {
            0 => self.line(format!("PlayFrame:[{first}];")),
            1 => self.line(format!("If {condition} ( PlayFrame:[{first}]; );")),
            2 => {
                self.line(format!("If {condition} ( PlayFrame:[{first}]; ); Else ( PlayFrame:[{second}]; );"))
            }
            _ => {}
        }
    }

    /// The ID of a frame that is safe to play from anywhere.
    pub fn frame(&mut self) -> String {
        format!("\"f{}\"", self.pick.dice.below(self.frame_count))
    }

    fn condition(&mut self) -> String {
        self.pick.condition(self.with_strings)
    }

    pub fn block(&mut self, budget: usize) {
        let most = if self.depth > 5 { 1 } else { budget.clamp(1, 7 - self.depth) };
        let count = self.dice().between(1, most);
        for _ in 0..count {
            let statement =
                if self.depth > 5 { NUMERIC[0].1 } else { self.pick.dice.weighted(&self.statements) };
            statement(self, budget / count);
        }
    }

    fn set_number(&mut self, _: usize) {
        let (target, value) = (self.pick.variable("n"), self.pick.arithmetic());
        match self.dice().below(6) {
            0 => self.line(format!("If {target} > 0 ( Set #(sum) = #(sum) * 31 + {target}; );")),
            1 | 2 => self.line(format!("Set {target} = {target} + {value};")),
            _ => self.line(format!("Set {target} = {value};")),
        }
    }

    fn set_boolean(&mut self, _: usize) {
        let (target, value) = (self.pick.variable("b"), self.condition());
        self.line(format!("Set {target} = {value};"));
    }

    fn remainder(&mut self, _: usize) {
        let [target, rounded] = [(); 2].map(|()| self.pick.variable("n"));
        let (value, constant) = (self.pick.number_variable(), self.pick.divisor());
        let divisor =
            if self.dice().percent(15) { self.pick.number_variable() } else { constant.to_string() };
        self.line(match target < rounded {
            true if constant % 2 == 0 => {
                format!("Set {target} = {value} / {constant} * {} + {value};", constant.wrapping_neg())
            }
            true => format!("Set {target} = {value} / {divisor} * {divisor} * -1 + {value};"),
            false => format!(
                "Set {rounded} = {value} / {divisor} * {divisor}; Set {target} = {value} - {rounded};"
            ),
        });
    }

    fn divide(&mut self, _: usize) {
        let (target, value, divisor) =
            (self.pick.variable("n"), self.pick.number(), self.pick.number_variable());
        let back = if self.dice().percent(40) { format!(" * {divisor}") } else { String::new() };
        let set = format!("Set {target} = {value} / {divisor}{back};");
        let line = match self.dice().below(2) {
            _ if self.pick.dice.percent(self.pick.wildness * 3) => set,
            0 => format!("If {divisor} != 0 ( {set} );"),
            _ => format!("{set} If {target} = Null ( Set {target} = 17; );"),
        };
        self.line(line);
    }

    /// Keeps a number within a range that the optimiser can work out.
    fn bound(&mut self, _: usize) {
        let (target, edge) = (self.pick.variable("n"), self.dice().pick(&[-1, 0, 0, 1, 1, 2, 1000]));
        let (comparison, fresh) = (self.dice().pick(&["<", "<", ">", "="]), self.dice().pick(&[0, 1, 7]));
        self.line(format!("If {target} {comparison} {edge} ( Set {target} = {fresh}; );"));
    }

    fn set_string(&mut self, _: usize) {
        let (target, operand) = (self.pick.variable("s"), self.pick.string_operand());
        let value = match self.dice().below(8) {
            0 => format!("{target} + {operand}"),
            1 => format!("{operand} + {target}"),
            2 => format!("{target} - {operand}"),
            3 => format!("{target} + {operand} + {target}"),
            _ => self.pick.joining(),
        };
        self.set_bounded(&target, &value);
    }

    fn set_anything(&mut self, _: usize) {
        let target = self.pick.variable("v");
        let value = if self.dice().percent(25) { self.pick.arithmetic() } else { self.pick.mixture() };
        self.set_bounded(&target, &value);
    }

    /// Joining variables to one another could double a string in every round.
    fn set_bounded(&mut self, target: &str, value: &str) {
        self.line(format!("Set {target} = {value};"));
        if value.matches("#(s").count() + value.matches("#(v").count() > 1 {
            let (limit, fresh) = (".".repeat(self.dice().pick(&[12, 30, 90])), self.pick.text());
            self.line(format!("If {target} > \"{limit}\" ( Set {target} = {fresh}; );"));
        }
    }

    /// A branch that is small and pure enough to become a conditional move.
    fn diamond(&mut self, _: usize) {
        let condition = self.pick.condition(false);
        let [then, otherwise] = [1, 0].map(|least| {
            let count = self.dice().between(least, 2);
            let sets =
                (0..count).map(|_| format!("Set {} = {}; ", self.pick.variable("n"), self.pick.arithmetic()));
            sets.collect::<String>()
        });
        let otherwise = if otherwise.is_empty() { otherwise } else { format!(" Else ( {otherwise});") };
        self.line(format!("If {condition} ( {then});{otherwise}"));
    }

    fn branches(&mut self, budget: usize) {
        for link in 0..self.dice().pick(&[1, 1, 1, 2, 4]) {
            let condition = if self.dice().percent(5) { self.pick.mixture() } else { self.condition() };
            let keyword = if link == 0 { "If" } else { "Else If" };
            self.nested(format!("{keyword} {condition} ("), ");", |writer| writer.block(budget.min(60) / 2));
        }
        if self.dice().percent(50) {
            self.nested("Else (", ");", |writer| writer.block(budget / 2));
        }
    }

    fn rounds(&mut self, budget: usize) -> usize {
        self.dice().pick(&[0, 1, 2, 3, 3, 5, 5, 9, 9, 17, 40]).min(budget.max(2))
    }

    fn loop_body(&mut self, counter: &str, budget: usize) {
        self.pick.counters.push(counter.to_owned());
        self.block(budget);
        self.pick.counters.pop();
    }

    fn counted_loop(&mut self, budget: usize) {
        let rounds = self.rounds(budget);
        let counter = self.pick.variable("iiinv");
        let mut count = rounds.to_string();
        if self.dice().percent(30) {
            let wish = self.pick.variable(if self.with_strings { "nnv" } else { "n" });
            self.line(format!("Set #(count) = {wish}; If #(count) > {rounds} ( Set #(count) = {rounds}; );"));
            count = "#(count)".to_owned();
        }
        // A `v` may turn into a String, which must stay out of arithmetic.
        let readable = if counter.starts_with("#(v") { "#(sum)" } else { &counter };
        self.nested(format!("Loop For {count}: {counter} ("), ");", |writer| {
            writer.loop_body(readable, budget / rounds.max(1));
        });
    }

    fn while_loop(&mut self, budget: usize) {
        self.loop_count += 1;
        let (counter, rounds) = (format!("#(w{})", self.loop_count), self.rounds(budget));
        let (start, mut condition, step) = match self.dice().below(3) {
            0 => (rounds, format!("{counter} > 0"), "- 1"),
            1 => (0, format!("{counter} * 2 < {}", rounds * 6), "+ 3"),
            _ => (0, format!("{counter} < {rounds}"), "+ 1"),
        };
        if self.dice().percent(20) {
            condition += &format!(" + {}", self.pick.variable("b"));
        }
        let step = format!("Set {counter} = {counter} {step};");
        self.line(format!("Set {counter} = {start};"));
        self.nested(format!("Loop While {condition} ("), ");", |writer| {
            let steps_first = writer.dice().percent(30);
            if steps_first {
                writer.line(&step);
            }
            writer.loop_body(&counter, budget / rounds.max(1));
            if !steps_first {
                writer.line(&step);
            }
        });
    }

    fn playable(&mut self, budget: usize) -> String {
        let index = self.pick.dice.below(self.helpers.len() + 2);
        match self.helpers.get(index) {
            Some(&cost) if cost <= budget.max(3) => format!("\"h{index}\""),
            _ => self.frame(),
        }
    }

    fn play(&mut self, budget: usize) {
        let count = self.dice().pick(&[1, 1, 1, 1, 2, 3]);
        let ids: Vec<_> = (0..count).map(|_| self.playable(budget / count)).collect();
        self.line(format!("PlayFrame:[{}];", ids.join("|")));
    }

    fn play_variable(&mut self, budget: usize) {
        let (first, second, condition) = (self.playable(budget), self.playable(budget), self.condition());
        let index = self.pick.dice.below(self.frame_count);
        match self.dice().percent(50) {
            true => self.line(format!("Set #(id) = {first}; If {condition} ( Set #(id) = {second}; );")),
            false => self.line(format!("Set #(id) = \"f\" + {index};")),
        }
        self.line("PlayFrame:[#(id)];");
    }

    fn rebind(&mut self, _: usize) {
        let index = self.pick.dice.below(self.helpers.len() + 1);
        let Some(&budget) = self.helpers.get(index) else {
            let id = self.frame();
            return self.define_frame(&id);
        };
        let later = self.helpers.split_off(index);
        self.nested(format!("Frame:[\"h{index}\"]<"), ">;", |writer| writer.block(budget));
        self.helpers.extend(later);
    }

    pub fn speech(&mut self) -> String {
        let speaker = if self.dice().percent(15) { self.pick.anything() } else { "-".to_owned() };
        let (first, second) = (self.pick.number_variable(), self.pick.variable("nbsv"));
        let code = self.dice().pick(&["", "", "#Blue", "#[300]", r"\Q"]);
        let manner = if self.dice().percent(25) {
            format!(
                "|-|-|{}",
                if self.dice().percent(50) { "True".to_owned() } else { self.pick.variable("bv") }
            )
        } else {
            String::new()
        };
        format!("DT:[{speaker}|\"{first} {code}and {second}\"{manner}]")
    }

    fn say(&mut self, _: usize) {
        let speech = self.speech();
        self.line(speech + ";");
    }

    fn say_variable(&mut self, _: usize) {
        let speech = self.pick.variable("sssvn");
        self.line(format!("DT:[\"Echo\"|{speech}];"));
    }

    fn stage(&mut self, _: usize) {
        let (instruction, argument) =
            (self.dice().pick(&["Shake", "PlayMusic", "Pause"]), self.pick.variable("nsv"));
        self.line(format!("{instruction}:[{argument}];"));
    }

    fn draw(&mut self, _: usize) {
        // `r` is a variable that nothing else sets, so its first use decides its type.
        let mut name = format!("\"{}\"", self.pick.name("nnnbsvr"));
        if self.dice().percent(20) {
            self.line(format!("Set #(name) = {name};"));
            name = "#(name)".to_owned();
        }
        let first = self.dice().below(70);
        let second = if self.dice().percent(60) { format!("|{}", self.pick.number()) } else { String::new() };
        self.line(format!("GenerateRandom:[{name}|{first}{second}];"));
        if self.dice().percent(30) {
            let (target, source) = (self.pick.variable("v"), self.pick.variable("r"));
            self.line(format!("Set {target} = {source};"));
        }
    }

    fn fail(&mut self, _: usize) {
        let (condition, id) = (self.condition(), self.dice().pick(&["\"missing\"", "#(sum)", "#(unset)"]));
        self.line(format!("If {condition} ( PlayFrame:[{id}]; );"));
    }

    /// Enough code for the compiler to split the function, in a loop so that values cross the cuts.
    fn many_branches(&mut self) {
        self.nested("Loop For 2: #(round) (", ");", |writer| {
            for _ in 0..writer.dice().between(300, 2000) {
                let statement =
                    writer.dice().pick(&[Writer::diamond, Writer::diamond, Writer::say, Writer::play]);
                statement(writer, 1);
            }
        });
    }

    fn long_chain(&mut self) {
        let links = self.dice().between(300, 2000);
        self.nested(
            format!("Loop For 12: #(round) ( Set #(link) = #(round) * {};", links / 10),
            ");",
            |writer| {
                for link in 0..links {
                    let keyword = if link == 0 { "If" } else { "Else If" };
                    writer
                        .nested(format!("{keyword} #(link) = {link} ("), ");", |writer| writer.set_number(1));
                }
                writer.nested("Else (", ");", |writer| writer.block(20));
            },
        );
    }
}
