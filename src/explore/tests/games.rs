//! Small random games, full of what the explorer merges: marks, counters, spare items and retries.
//!
//! Each speech has a line of its own. No frame plays an earlier one but in answer to a prompt.

use aacs_core::random::Random;

const FRAMES: u64 = 7;
const FLAGS: [&str; 4] = ["#(a)", "#(b)", "#(c)", "#(d)"];
const NUMBERS: [&str; 3] = ["#(n)", "#(m)", "#(r)"];
const ITEMS: [&str; 4] = ["\"Key\"", "\"Map\"", "\"Pen\"", "\"Clerk\""];
const ROOMS: [&str; 3] = ["\"Hall\"", "\"Yard\"", "\"Loft\""];

/// The source of each chapter.
pub fn game(seed: u64) -> Vec<String> {
    let mut writer = Writer { random: Random(seed), frame: 0, chapters: 1, quiet: 0 };
    writer.chapters = writer.pick(&[1, 1, 1, 1, 1, 2, 3]);
    writer.quiet = writer.pick(&[0, 30, 60]) + 10 * writer.chapters;
    (1..=writer.chapters).map(|number| writer.chapter(number)).collect()
}

struct Writer {
    random: Random,
    /// The frame being written, from 1; 0 outside any.
    frame: u64,
    chapters: u64,
    /// The percentage of instructions that only speak.
    quiet: u64,
}

impl Writer {
    fn below(&mut self, limit: u64) -> u64 {
        self.random.draw() % limit
    }

    fn percent(&mut self, chance: u64) -> bool {
        self.below(100) < chance
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize]
    }

    fn some(&mut self, counts: [u64; 2], mut write: impl FnMut(&mut Writer, u64) -> String) -> String {
        (1..=counts[0] + self.below(counts[1] - counts[0] + 1)).map(|number| write(self, number)).collect()
    }

    fn maybe(&mut self, chance: u64, write: impl FnOnce(&mut Writer) -> String) -> String {
        if self.percent(chance) { write(self) } else { String::new() }
    }

    fn chapter(&mut self, number: u64) -> String {
        let mut text =
            "Set #(n) = 0; Set #(m) = 0; Set #(a) = False; Set #(b) = False; Set #(next) = \"F7\";\n"
                .to_owned();
        let numbered = (1..=FRAMES).map(|frame| (frame, format!("F{frame}")));
        let special =
            [(FRAMES, "GameOver"), (FRAMES, "PsycheOver")].map(|(frame, id)| (frame, id.to_owned()));
        for (frame, id) in numbered.chain(special) {
            self.frame = frame;
            text += &self.maybe(if id.len() > 2 { 40 } else { 99 }, |writer| {
                format!("Frame:[\"{id}\"]<\n{}>;\n", writer.block(2))
            });
        }
        self.frame = 0;
        text += &(self.testimonies() + &ROOMS.map(|room| self.investigation(room)).concat());
        text += &self.some([0, 2], |writer, _| format!("RevealRecord:[{}];\n", writer.pick(&ITEMS)));
        text += &self.maybe(30, |writer| format!("MakeTaskList:[\"T\"|2|{}];\n", writer.later_frame()));
        text += &self
            .some([1, if self.chapters > 1 { 1 } else { 3 }], |writer, _| writer.scene() + &writer.block(2));
        // Something to have got wrong by now.
        text += &self
            .maybe(50, |writer| format!("{};\nIf {} ( GameOver; );\n", writer.prompt(), writer.condition()));
        text + &self.maybe(90, |_| format!("UnlockChapter:[{}];\n", number + 1))
    }

    fn scene(&mut self) -> String {
        match self.below(8) {
            0 | 1 => "PlayCrossExam:[\"X\"];\n".to_owned(),
            2 => "PlayMoodMatrix:[\"M\"];\n".to_owned(),
            3..=5 => format!("PlayInvestigation:[{}];\n", self.pick(&ROOMS)),
            _ => self.prompt() + ";\n",
        }
    }

    fn block(&mut self, depth: u32) -> String {
        self.some([1, 3], |writer, _| match writer.below(if depth == 0 { 12 } else { 20 }) {
            0 if writer.percent(70) => writer.prompt() + ";\n",
            0..12 => writer.instruction() + ";\n",
            12 if writer.percent(15) => {
                format!("Loop While {} (\n{});\n", writer.pick(&FLAGS), writer.block(0))
            }
            12 if writer.percent(50) => format!("Loop For 2: #(i) (\n{});\n", writer.block(0)),
            12 if writer.frame < FRAMES => {
                let outer = std::mem::replace(&mut writer.frame, FRAMES);
                let text = format!("\nFrame:[\"F{FRAMES}\"]<\n{}>;\n", writer.block(0));
                writer.frame = outer;
                text
            }
            _ => {
                let then = format!("If {} (\n{});\n", writer.condition(), writer.block(depth - 1));
                then + &writer.maybe(50, |writer| format!("Else (\n{});\n", writer.block(depth - 1)))
            }
        })
    }

    fn condition(&mut self) -> String {
        let (flag, number) = (self.pick(&FLAGS), self.pick(&NUMBERS));
        match self.below(12) {
            0..4 => flag.to_owned(),
            4 => format!("{flag} = False"),
            5 => format!("{flag} + {}", self.pick(&FLAGS)),
            6 => format!("#(Sys_SelectedRecord) = {}", self.pick(&ITEMS)),
            7 if self.percent(30) => "#(n) > #(m)".to_owned(),
            _ => format!("{number} {} {}", self.pick(&["<", ">", "=", "!="]), self.below(4)),
        }
    }

    fn any_frame(&mut self) -> String {
        if self.percent(10) { "-".to_owned() } else { format!("\"F{}\"", 1 + self.below(FRAMES)) }
    }

    fn later_frame(&mut self) -> String {
        format!("\"F{}\"", self.frame + 1 + self.below(FRAMES - self.frame))
    }

    fn pick_evidence(&mut self) -> String {
        let mode = self.pick(&["0", "1", "2", "1", "2", "#(n)"]);
        match self.percent(25) {
            true => format!("PickEvidence:[{mode}]"),
            false => format!(
                "PickEvidence:[{}|{mode}|{}|{}]",
                self.pick(&ITEMS),
                self.any_frame(),
                self.any_frame()
            ),
        }
    }

    fn prompt(&mut self) -> String {
        let [first, second, third] = [(); 3].map(|()| self.any_frame());
        match self.below(6) {
            0..3 => format!("ButtonChoice:[\"A\"|\"B\"|\"C\"|-|{first}|{second}|{third}|-]"),
            3 => format!("SelectSpot:[1|2|3|\"F{}\"|\"F7\"]", 1 + self.below(FRAMES)),
            _ => self.pick_evidence(),
        }
    }

    fn speech(&mut self) -> String {
        format!("\nDT:[-|\"words {} #(m)\"]\n", self.below(1_000_000))
    }

    fn instruction(&mut self) -> String {
        let (flag, number, item, room) =
            (self.pick(&FLAGS), self.pick(&NUMBERS), self.pick(&ITEMS), self.pick(&ROOMS));
        let (verb, index) = (self.pick(&["Hide", "Reveal"]), self.below(3));
        let may_play = self.frame < FRAMES;
        match self.below(36) {
            _ if self.percent(self.quiet) => self.speech(),
            0..5 => format!("Set {flag} = {}", self.pick(&["True", "True", "False"])),
            5 => format!("Set {flag} = {}", self.condition()),
            6 | 7 => format!("Set {number} = {index}"),
            8 => format!("Set {number} = {number} {} 1", self.pick(&["+", "+", "+", "-"])),
            9 => format!("Set {number} = {}", self.pick(&NUMBERS)),
            10 => self.pick(&["RNG:[\"r\"|0|2]", "RNG:[\"r\"|1|2]", "RNG:[\"a\"|50]"]).to_owned(),
            11..14 => format!("{verb}{}:[{item}]", self.pick(&["Record", "Record", "Profile"])),
            14 | 15 => self
                .pick(&[
                    "Damage:[50]",
                    "Heal:[100]",
                    "Heal:[50]",
                    "PsyD:[50]",
                    "PsyH:[100]",
                    "DestroyBadges:[3]",
                ])
                .to_owned(),
            16 => format!("{verb}Statement:[\"X\"|{index}]"),
            17 | 18 => format!("{verb}{}:[{room}|{index}]", self.pick(&["Topic", "Move"])),
            19 | 20 if self.frame == 0 => format!("FinishTask:[\"T\"|{}]", index % 2),
            21 => self.pick(&["FinishCrossExam", "FinishMoodMatrix", "FinishAllInvestigation"]).to_owned(),
            22 if self.percent(40) => format!("FinishInvestigation:[{room}]"),
            23 if self.percent(20) => self.pick(&["GameOver", "PlayFrame:[\"Missing\"]"]).to_owned(),
            24 if self.percent(30) => format!("Set #(next) = \"F\" + {}", self.pick(&[6, 7])),
            25 if self.frame < 6 => "PlayFrame:[#(next)]".to_owned(),
            26 if self.chapters > 1 => {
                format!("{}Chapter:[{}]", self.pick(&["Lock", "Unlock", "Unlock"]), index + 1)
            }
            27..34 if may_play => format!("PlayFrame:[{}]", self.later_frame()),
            _ => self.speech(),
        }
    }

    /// Puts an instruction in place of each `@`.
    fn slots(&mut self, template: &str) -> String {
        let mut text = String::new();
        let mut last = String::new();
        for (index, part) in template.split('@').enumerate() {
            if index > 0 && !(last.starts_with("PlayFrame") && self.percent(40)) {
                last = self.instruction();
            }
            text += &(last.clone() + part);
        }
        text + "\n"
    }

    fn testimonies(&mut self) -> String {
        let mode = self.pick(&[0, 0, 1]);
        let statements = self.some([1, 3], |writer, number| {
            let pick = writer.maybe(60, |writer| writer.pick_evidence() + ";");
            writer.slots(&format!("S{number}:<@;@;{pick}>"))
        });
        let (after, miss) = (
            self.maybe(60, |writer| writer.slots("SCO:<@;>")),
            self.maybe(70, |writer| writer.slots("SEV:<@;>")),
        );
        let moods = self.slots("S1:{@}\nS2:{@|\"Sad\"|@}\nSMF:<@;>");
        format!(
            "CrossExamination:[\"X\"|{mode}]<\n{statements}{after}{miss}>;\nMoodMatrix:[\"M\"]<\n{moods}>;\n"
        )
    }

    fn investigation(&mut self, room: &str) -> String {
        let mut text = format!("Investigation:[{room}]<\n");
        text += &self.maybe(30, |writer| writer.slots("FirstEntrance:<\n@; >"));
        text += &self.maybe(20, |writer| writer.slots("SecondEntrance:<\n@; >"));
        text += &self.maybe(45, |writer| {
            let topics = writer.some([1, 3], |writer, number| {
                let hidden = writer.pick(&["false", "false", "false", "true", "#(a)"]);
                writer.slots(&format!("Topic:{{\"T{number}\"|@|@|{hidden}}};"))
            });
            format!("Talking:<\n{topics}>\n")
        });
        text += &self.maybe(50, |writer| {
            let points =
                writer.some([1, 3], |writer, number| writer.slots(&format!("Point:{{{number}0|0|1|@|@}};")));
            let rest = ["PointDefault", "AllExamined", "AlreadyExamined"];
            format!(
                "Examining:<\n{points}{}>\n",
                rest.map(|name| writer.maybe(50, |writer| writer.slots(&format!("{name}:{{@}};")))).concat()
            )
        });
        text += &self.maybe(25, |writer| {
            let (item, kind) = (writer.pick(&ITEMS), writer.pick(&["Evidence", "Evidence", "Profile"]));
            writer.slots(&format!(
                "Presenting:<\n{kind}:{{{item}|@|@}};\nDefaultEvidence:{{@}};\nDefaultProfile:{{@}}; >"
            ))
        });
        let onward = self
            .maybe(50, |writer| format!("Move:{{\"On\"|PlayInvestigation:[{}]}};\n", writer.pick(&ROOMS)));
        // A move that waits for another room, and perhaps does more once all are closed.
        let start = format!("StartInvestigation:[{}]", self.pick(&ROOMS));
        let waiting = match self.below(8) {
            0 => format!("Move:{{\"In\"|{start}}};\n"),
            1 | 2 => format!("Move:{{\"In\"|PlayFrame:[{room}]}};\n"),
            _ => String::new(),
        };
        let reopen = self.maybe(20, |writer| format!("PlayInvestigation:[{}];\n", writer.pick(&ROOMS)));
        let body = format!("{};\n{start};\n{}{reopen}", self.instruction(), self.block(0));
        let leave = if self.percent(25) {
            format!("FinishInvestigation:[{room}]")
        } else {
            "FinishAllInvestigation".to_owned()
        };
        let hidden = self.percent(15);
        text + &format!(
            "Moving:<\nMove:{{\"Out\"|{leave}|{hidden}}};\n{onward}{waiting}>\n>;\nFrame:[{room}]<\n{body}>;\n"
        )
    }
}
