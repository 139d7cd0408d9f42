//! Small random investigations whose topics and clues can be had in any order, and may undo one another.

use aacs_core::random::Random;

const FLAGS: u64 = 4;
const ITEMS: u64 = 3;

pub fn game(seed: u64) -> Vec<String> {
    let mut writer = Writer { random: Random(seed), rooms: 0, frames: Vec::new(), harm: 0, is_timed: false };
    (writer.rooms, writer.harm, writer.is_timed) =
        (1 + writer.below(3), 10 * writer.below(4), writer.below(5) == 0);
    vec![writer.case()]
}

struct Writer {
    random: Random,
    rooms: u64,
    frames: Vec<String>,
    /// The percentage of changes that take something away.
    harm: u64,
    is_timed: bool,
}

impl Writer {
    fn below(&mut self, limit: u64) -> u64 {
        self.random.draw() % limit
    }

    fn percent(&mut self, chance: u64) -> bool {
        self.below(100) < chance
    }

    fn maybe(&mut self, chance: u64, write: impl FnOnce(&mut Writer) -> String) -> String {
        if self.percent(chance) { write(self) } else { String::new() }
    }

    fn case(&mut self) -> String {
        let mut text =
            self.maybe(70, |_| (0..FLAGS).map(|flag| format!("Set #(f{flag}) = False;\n")).collect());
        text += "Set #(n) = 0;\n";
        text += &self.maybe(50, |writer| format!("RevealRecord:[\"I{}\"];\n", writer.below(ITEMS + 1)));
        text += &self.maybe(50, |writer| {
            format!("MakeTaskList:[\"T\"|{}|\"{}\"];\n", 1 + writer.below(3), writer.frame())
        });
        text += &(0..self.rooms).map(|room| self.room(room)).collect::<String>();
        let alarm = format!(
            "Frame:[\"Late\"]<\n{}{}>;\n",
            self.change(),
            self.maybe(30, |_| "GameOver;\n".to_owned())
        );
        text += &(alarm + &self.timer(50) + "PlayInvestigation:[\"R0\"];\n" + &self.timer(30));
        text += &self.maybe(40, Writer::testimony);
        text += &self.maybe(40, |writer| {
            let item = writer.below(ITEMS);
            format!("Frame:[\"Ask\"]< PickEvidence:[\"I{item}\"|1|-|\"No\"]; >;\n")
                + "Frame:[\"No\"]< Damage:[50]; PlayFrame:[\"Ask\"]; >;\nPlayFrame:[\"Ask\"];\n"
        });
        text += &self.maybe(30, |writer| format!("If {} (\n{});\n", writer.condition(), writer.speech()));
        text + &self.frames.concat()
    }

    /// Its few milliseconds can all be tried.
    fn timer(&mut self, chance: u64) -> String {
        let chance = if self.is_timed { chance } else { 0 };
        self.maybe(chance, |writer| format!("SetTimer:[{}|\"SS\"|\"Late\"];\n", 2 + writer.below(5)))
    }

    fn room(&mut self, room: u64) -> String {
        let mut text = format!("Investigation:[\"R{room}\"]<\n");
        text += &self.maybe(25, |writer| format!("FirstEntrance:< PlayFrame:[\"{}\"]; >\n", writer.frame()));
        text += &self.maybe(15, |writer| format!("SecondEntrance:< PlayFrame:[\"{}\"]; >\n", writer.frame()));
        // More than five are not all offered at once.
        let topics = if self.rooms == 1 { 2 + self.below(6) } else { 1 + self.below(3) };
        let topics = (0..topics)
            .map(|topic| format!("Topic:{{\"T{topic}\"|{}|{}}};\n", self.slots(), self.percent(20)));
        text += &format!("Talking:<\n{}>\n", topics.collect::<String>());
        text += &self.maybe(30, |writer| {
            let points = (1..=1 + writer.below(2))
                .map(|point| format!("Point:{{{point}0|0|1|{}}};\n", writer.slots()))
                .collect::<String>();
            format!(
                "Examining:<\n{points}{}>\n",
                writer.maybe(60, |writer| format!("AllExamined:{{PlayFrame:[\"{}\"]}};\n", writer.frame()))
            )
        });
        text += &self.maybe(30, |writer| {
            format!("Presenting:<\nEvidence:{{\"I{}\"|{}}};\n>\n", writer.below(ITEMS), writer.slots())
        });
        text += &format!(
            "Moving:<\nMove:{{\"On\"|PlayInvestigation:[\"R{}\"]|{}}};\n",
            (room + 1) % self.rooms,
            self.percent(10)
        );
        if room == 0 {
            let condition = self.condition();
            let out = self.add_frame(format!("If {condition} ( FinishAllInvestigation; );\n"));
            text += &format!("Move:{{\"Out\"|PlayFrame:[\"{out}\"]|{}}};\n", self.percent(15));
        } else {
            text += &self.maybe(25, |_| format!("Move:{{\"Back\"|FinishInvestigation:[\"R{room}\"]}};\n"));
        }
        text + ">\n>;\n"
    }

    fn testimony(&mut self) -> String {
        let [first, second] = [(); 2].map(|()| self.frame());
        let (mode, item) = (self.below(2), self.below(ITEMS));
        let hide = self.maybe(50, |_| "HideStatement:[\"X\"|2];\n".to_owned());
        let reveal = self.add_frame(format!("PlayFrame:[\"{second}\"]; RevealStatement:[\"X\"|2];\n"));
        format!(
            "CrossExamination:[\"X\"|{mode}]<\nS1:<Break;PlayFrame:[\"{first}\"];>\nS2:<Break;PlayFrame:[\"{reveal}\"];>\n\
             S3:<Break;Break;PickEvidence:[\"I{item}\"|1|-|-];>\nSEV:<Damage:[50];>\n>;\n{hide}PlayCrossExam:[\"X\"];\n"
        )
    }

    /// For the first time and for later ones.
    fn slots(&mut self) -> String {
        let first = self.frame();
        let later = match self.below(4) {
            0 => first.clone(),
            1 if self.percent(40) => self.frame(),
            _ => {
                let speech = self.speech();
                self.add_frame(speech)
            }
        };
        format!("PlayFrame:[\"{first}\"]|PlayFrame:[\"{later}\"]")
    }

    fn frame(&mut self) -> String {
        let body = (0..1 + self.below(3)).map(|_| match self.percent(25) {
            true => format!("If {} (\n{}{});\n", self.condition(), self.speech(), self.change()),
            false => self.change(),
        });
        let body = body.collect();
        self.add_frame(body)
    }

    fn add_frame(&mut self, body: String) -> String {
        let id = format!("F{}", self.frames.len());
        self.frames.push(format!("Frame:[\"{id}\"]<\n{body}>;\n"));
        id
    }

    fn speech(&mut self) -> String {
        format!("DT:[-|\"words {}\"];\n", self.below(1_000_000))
    }

    fn condition(&mut self) -> String {
        let [a, b, c] = [(); 3].map(|()| format!("#(f{})", self.below(FLAGS)));
        match self.below(9) {
            0 | 1 => a,
            2 | 3 => format!("{a} + {b}"),
            4 => format!("{a} + {b} + {c}"),
            5 => format!("{a} = False + {b}"),
            6 => format!("{a} - {b}"),
            7 => format!("#(n) > {}", self.below(3)),
            _ => format!("#(n) = {} + {a}", self.below(3)),
        }
    }

    fn change(&mut self) -> String {
        let (flag, item, room) = (self.below(FLAGS), self.below(ITEMS), self.below(self.rooms));
        let (entry, is_harmful) = (1 + self.below(3), self.percent(self.harm));
        let verb = if is_harmful { "Hide" } else { "Reveal" };
        let change = match self.below(if self.is_timed { 18 } else { 13 }) {
            0..5 => format!("Set #(f{flag}) = {}", if is_harmful { "False" } else { "True" }),
            5 | 6 => format!("{verb}Record:[\"I{item}\"]"),
            7 => format!("{verb}Topic:[\"R{room}\"|{entry}]"),
            8 => format!("{verb}Move:[\"R{room}\"|{}]", 1 + entry % 2),
            9 if is_harmful => "If #(n) > 0 ( Set #(n) = #(n) - 1; )".to_owned(),
            9 | 10 => "If #(n) < 3 ( Set #(n) = #(n) + 1; )".to_owned(),
            11 => format!("FinishTask:[\"T\"|{}]", entry - 1),
            12 if is_harmful => "Damage:[50]".to_owned(),
            12 => return self.speech(),
            13 => return self.timer(100),
            14 => "StopTimer".to_owned(),
            _ => format!("DT:[-|\"#[{entry}]words {}\"]", self.below(1_000_000)),
        };
        change + ";\n"
    }
}
