//! Random games, edited at random: no answer may reach a prompt other than its own.
//!
//! Every question, statement and option carries a tag in its words, so the transcript shows where each
//! answer went. Saves see only digests of the words, which rewording changes.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

use super::{recorded, replayed};
use crate::random::{Dice, count_of};
use crate::support::check_all;

#[derive(Clone)]
struct Part {
    kind: Kind,
    tag: usize,
    wording: usize,
    /// Its options, statements or topics.
    members: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// With frames of its own.
    Choice,
    /// With the labels and frames of every other twin.
    Twin,
    /// Played through one frame that all of them share.
    Shared,
    Testimony,
    Room,
    Draw,
    Member,
}

struct Author {
    dice: Dice,
    tags: usize,
}

impl Author {
    fn part(&mut self, kind: Kind) -> Part {
        self.tags += 1;
        let tag = self.tags;
        let count = if matches!(kind, Kind::Choice | Kind::Testimony | Kind::Room) {
            self.dice.between(2, 3)
        } else {
            0
        };
        Part { kind, tag, wording: 0, members: (0..count).map(|_| self.part(Kind::Member)).collect() }
    }

    fn scene(&mut self) -> Part {
        use Kind::*;
        let kind = self.dice.pick(&[Choice, Choice, Twin, Twin, Shared, Shared, Testimony, Room, Draw]);
        self.part(kind)
    }

    /// Twins are known only by their words, so one that is taken away while another is added, or moved while
    /// it is reworded, is the same text as a rewording. Each revision leaves out one half of each such pair.
    fn revise(&mut self, game: &mut Vec<Part>) {
        let (adds, moves) = (self.dice.percent(60), self.dice.percent(50));
        for _ in 0..self.dice.between(1, 4) {
            let (at, other) = (self.dice.below(game.len()), self.dice.below(game.len()));
            match self.dice.below(4) {
                0 if adds => game.insert(at, self.scene()),
                0 if game.len() > 4 => drop(game.remove(at)),
                1 if moves => game.swap(at, other),
                2 if !moves || !matches!(game[at].kind, Kind::Twin | Kind::Shared) => game[at].wording += 1,
                _ => self.revise_members(&mut game[at].members),
            }
        }
    }

    fn revise_members(&mut self, members: &mut Vec<Part>) {
        let count = members.len();
        let (at, other) = (self.dice.below(count.max(1)), self.dice.below(count.max(1)));
        match self.dice.below(4) {
            _ if count == 0 => {}
            0 if count < 4 => members.insert(at, self.part(Kind::Member)),
            1 if count > 2 => drop(members.remove(at)),
            2 => members.swap(at, other),
            _ => members[at].wording += 1,
        }
    }
}

const YES_OR_NO: &str = r#"BC:["Yes"|"No"|-|-|"Y"|"N"|-|-];"#;

impl Part {
    fn words(&self) -> String {
        format!("\"t{} v{}\"", self.tag, self.wording)
    }

    fn script(&self) -> String {
        let (tag, say) = (self.tag, format!("DT:[-|{}];", self.words()));
        let each = |write: &dyn Fn(usize, &Part) -> String| {
            String::from_iter(self.members.iter().enumerate().map(|(index, member)| write(index, member)))
        };
        let frames = each(&|_, member| format!(r#"Frame:["f{}"]<>;"#, member.tag));
        match self.kind {
            Kind::Choice => {
                let gaps = "-|".repeat(4 - self.members.len());
                let (labels, ids) = (
                    each(&|_, member| member.words() + "|"),
                    each(&|_, member| format!("\"f{}\"|", member.tag)),
                );
                format!("{frames} {say} BC:[{labels}{gaps}{}];", format!("{ids}{gaps}").trim_end_matches('|'))
            }
            Kind::Twin => format!("{say} {YES_OR_NO}"),
            Kind::Shared => format!(r#"{say} PlayFrame:["Ask"];"#),
            Kind::Testimony => {
                let statements = each(&|index, member| {
                    format!(r#"S{}:<DT:[-|{}];PlayFrame:["f{}"];>"#, index + 1, member.words(), member.tag)
                });
                format!(r#"{frames} CE:["c{tag}"]< {statements} SCO:<FinishCrossExam;> >; CE:["c{tag}"];"#)
            }
            Kind::Room => {
                let topics = each(&|_, member| {
                    format!(r#"Topic:{{{}|PlayFrame:["f{}"]|Break|false}};"#, member.words(), member.tag)
                });
                let exit = r#"Moving:< Move:{"Out"|FinishAllInvestigation|false}; >"#;
                format!(
                    r#"{frames} Investigation:["t{tag}"]< Talking:< {topics} > {exit} >; INV:["t{tag}"];"#
                )
            }
            Kind::Draw => format!(r#"RNG:["v{tag}"|1|999999]; DT:["Dice"|"t{tag} #(v{tag})"];"#),
            Kind::Member => unreachable!(),
        }
    }
}

fn script(game: &[Part]) -> String {
    let start = format!(r#"Frame:["Y"]<>; Frame:["N"]<>; Frame:["Ask"]< {YES_OR_NO} >;"#);
    let opening = String::from_iter((0..12).map(|line| format!("DT:[-|\"Opening {line}\"];")));
    game.iter().fold(start + &opening, |script, part| script + "\n" + &part.script())
}

/// The tags of prompt and option for each replayed answer that does more than move about, and each draw.
fn deeds(json: &str) -> [BTreeSet<(String, String)>; 2] {
    let tag = |text: &Value| text.as_str().unwrap().split(' ').next().unwrap().to_owned();
    let (mut answers, mut draws, mut subject) = (BTreeSet::new(), BTreeSet::new(), String::new());
    for event in json.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        match event["event"].as_str().unwrap() {
            "speech" if event["speaker"] == "Dice" => {
                _ = draws.insert((tag(&event["text"]), event["text"].to_string()))
            }
            "speech" => subject = tag(&event["text"]),
            "prompt" if event["kind"] == "investigation" => subject = tag(&event["title"]),
            "answer" if event["replayed"] == true => {
                _ = answers.insert((subject.clone(), tag(&event["label"])))
            }
            _ => {}
        }
    }
    answers.retain(|(_, option)| !["Next", "Back", "Cancel", "Talk"].contains(&&**option));
    [answers, draws]
}

#[test]
fn no_answer_ever_reaches_another_prompt() {
    let (given, could_be_given) = (AtomicUsize::new(0), AtomicUsize::new(0));
    check_all(&Vec::from_iter(0..count_of(60)), 3, |&seed| {
        let mut author = Author { dice: Dice::new(seed), tags: 0 };
        let mut game = Vec::from_iter((0..8).map(|_| author.scene()));
        let before = script(&game);
        author.revise(&mut game);
        let after = script(&game);
        let mut input = |count| {
            String::from_iter((0..count).map(|_| format!("{}\n", author.dice.pick(&[1, 1, 1, 2, 2, 3]))))
        };
        let (save, _) = recorded(&before, &input(40));
        let [old, old_draws] = deeds(&replayed(&before, &save, "", &["--json"]).stdout);
        let [new, new_draws] = deeds(&replayed(&after, &save, &input(200), &["--json"]).stdout);
        let remains = |tag: &str| {
            !tag.starts_with('t')
                || after.contains(&format!("\"{tag} "))
                || after.contains(&format!("\"{tag}\""))
        };
        given.fetch_add(new.len(), Ordering::Relaxed);
        could_be_given.fetch_add(
            old.iter().filter(|(prompt, option)| remains(prompt) && remains(option)).count(),
            Ordering::Relaxed,
        );
        let has_stopped = new.len() < old.len();
        let changed_draw =
            old_draws.iter().find(|(tag, text)| new_draws.iter().any(|new| new.0 == *tag && new.1 != *text));
        match new.difference(&old).next().or(changed_draw.filter(|_| !has_stopped)) {
            Some(wrong) => Err(format!(
                "seed {seed}: {wrong:?}\n--- before\n{before}\n--- after\n{after}\n--- save\n{save}"
            )),
            None => Ok(()),
        }
    });
    // A save that gave no answer at all would pass the rest.
    let (given, could_be_given) = (given.into_inner(), could_be_given.into_inner());
    assert!(given * 10 >= could_be_given * 9, "only {given} of {could_be_given} answers were given again");
}
