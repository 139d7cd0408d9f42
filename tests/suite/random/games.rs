//! Random games, played with random answers.
//!
//! A slot plays only frames that burn fuel, and only a `Move` slot starts a sequence. So every
//! endless path goes through a prompt, and ends with the input.

use super::Sample;
use super::aacs::{Statement, Writer};
use super::dice::Dice;

const ITEMS: &[&str] = &["\"Key\"", "\"Map\"", "\"Clerk\"", "\"Café bill\""];
const IDS: &[&str] = &["\"A\"", "\"B\""];
#[rustfmt::skip]
const ANSWERS: &[(usize, &str)] = &[
    (30, "1"), (20, "2"), (20, "3"), (12, "4"), (3, "5"), (3, "press"), (2, "PRESENT"), (2, "key"), (2, "Cancel"),
    (2, "12,20"), (1, "40,41"), (1, ""), (1, "0"), (1, "objection!"),
];

pub fn game(dice: Dice) -> Sample {
    let mut writer = Writer::new(dice);
    writer.statements.extend([(25, change_state as Statement), (6, prompt), (3, start_sequence)]);
    writer.set_variables();
    writer.define_frames();
    for id in ["\"GameOver\"", "\"PsycheOver\""] {
        if writer.dice().percent(50) {
            writer.define_frame(id);
        }
    }
    for id in IDS {
        define_sequences(&mut writer, id);
    }
    for _ in 0..writer.dice().between(1, 3) {
        writer.block(30);
        start_sequence(&mut writer, 1);
        if writer.dice().percent(10) {
            define_sequences(&mut writer, IDS[0]);
        }
    }
    let count = writer.dice().pick(&[0, 5, 40, 300, 300, 300]);
    let input = (0..count).map(|_| format!("{}\n", writer.dice().weighted(ANSWERS))).collect();
    Sample { source: writer.finish(), input }
}

fn change_state(writer: &mut Writer, _: usize) {
    let instruction = state_instruction(writer);
    writer.line(instruction + ";");
}

fn state_instruction(writer: &mut Writer) -> String {
    let frame = writer.frame();
    let amount = if writer.dice().percent(15) { writer.pick.variable("nv") } else { "15".to_owned() };
    let dice = writer.dice();
    let (item, id, index) = (dice.pick(ITEMS), dice.pick(IDS), dice.below(3));
    match dice.below(41) {
        0..=7 => {
            format!("{}:[{item}]", dice.pick(&["RevealRecord", "RevealProfile", "HideRecord", "HP", "RR"]))
        }
        8..=13 => format!("{}:[{amount}]", dice.pick(&["Damage", "Heal", "PsycheDamage", "PsyD", "PsyH"])),
        14 | 15 => dice.pick(&["AddBadges", "DestroyBadges", "DestroyBadges:[2]"]).to_owned(),
        16..=21 => {
            let (verb, noun) = (["Hide", "Reveal"], ["Statement", "MoodStatement", "Topic", "Move"]);
            format!("{}{}:[{id}|{index}]", dice.pick(&verb), dice.pick(&noun))
        }
        22 | 23 => format!("MakeTaskList:[{id}|{}|{frame}]", dice.between(1, 2)),
        24..=27 => format!("FinishTask:[{id}|{}]", index / 2),
        28..=30 => format!("SetTimer:[{}|\"SS\"|{frame}]", dice.pick(&[0, 100, 700])),
        31..=33 => dice.pick(&["Pause", "Pause:[400]", "Pause:[90]", "StopTimer", "Break"]).to_owned(),
        34..=37 => dice.pick(&["FinishCrossExam", "FinishMoodMatrix", "FinishAllInvestigation"]).to_owned(),
        38 | 39 => format!("FinishInvestigation:[{id}]"),
        _ => dice.pick(&["GameOver", "Break", "Break"]).to_owned(),
    }
}

fn optional_frame(writer: &mut Writer) -> String {
    if writer.dice().percent(20) { "-".to_owned() } else { writer.frame() }
}

fn pick_evidence(writer: &mut Writer) -> String {
    let (item, mode) = (writer.dice().pick(ITEMS), writer.dice().below(3));
    match writer.dice().percent(25) {
        true => format!("PickEvidence:[{mode}]"),
        false => {
            format!("PickEvidence:[{item}|{mode}|{}|{}]", optional_frame(writer), optional_frame(writer))
        }
    }
}

fn prompt(writer: &mut Writer, _: usize) {
    let [first, second, third] = [(); 3].map(|()| optional_frame(writer));
    let (label, target) = (writer.pick.variable("nsv"), writer.pick.variable("v"));
    let line = match writer.dice().below(6) {
        0..=2 => format!("ButtonChoice:[\"Yes\"|{label}|-|\"No\"|{first}|{second}|-|{third}];"),
        3 => {
            let system = writer.dice().pick(&["Record", "RecordDisplay", "RecordIsEvidence"]);
            format!("{}; Set {target} = #(Sys_Selected{system});", pick_evidence(writer))
        }
        4 => format!("SelectSpot:[10|20|5|{}|{}];", writer.frame(), writer.frame()),
        _ => format!("SelectSpot:[-]; Set {target} = #(Sys_SelectedPointX) + #(Sys_SelectedPointY);"),
    };
    writer.line(line);
}

fn start_sequence(writer: &mut Writer, _: usize) {
    let kinds =
        ["PlayCrossExam", "PlayCrossExam", "PlayMoodMatrix", "PlayInvestigation", "StartInvestigation"];
    let (kind, id) = (writer.dice().pick(&kinds), writer.dice().pick(IDS));
    match writer.dice().percent(15) {
        true => writer.line(format!("Set #(id) = {id}; {kind}:[#(id)];")),
        false => writer.line(format!("{kind}:[{id}];")),
    }
}

fn slot(writer: &mut Writer) -> String {
    match writer.dice().below(6) {
        0 => writer.speech(),
        1 => format!("Set {} = {}", writer.pick.variable("nv"), writer.pick.arithmetic()),
        2 | 3 => state_instruction(writer),
        _ => format!("PlayFrame:[{}]", writer.frame()),
    }
}

/// Writes most of the entries, with a slot in place of each `@`.
fn entries(writer: &mut Writer, templates: &[&str]) {
    for template in templates {
        if writer.dice().percent(75) {
            entry(writer, template);
        }
    }
}

fn entry(writer: &mut Writer, template: &str) {
    let line: String = template
        .chars()
        .map(|character| if character == '@' { slot(writer) } else { character.to_string() })
        .collect();
    writer.line(line);
}

fn define_sequences(writer: &mut Writer, id: &str) {
    let mode = writer.dice().below(2);
    writer.nested(format!("CrossExamination:[{id}|{mode}]<"), ">;", |writer| {
        for number in 1..=writer.dice().between(1, 4) {
            let third = if writer.dice().percent(60) { pick_evidence(writer) + ";" } else { String::new() };
            entry(writer, &format!("S{number}:<@;@;{third}>"));
        }
        entries(writer, &["SCO:<@;>", "SEV:<@;>"]);
    });
    writer.nested(format!("MoodMatrix:[{id}]<"), ">;", |writer| {
        for number in 1..=writer.dice().between(1, 3) {
            let rest = writer.dice().pick(&["", "|\"Happy\"|@", "|\"angry\"|@", "|\"Sad\"|@"]);
            entry(writer, &format!("S{number}:{{@{rest}}}"));
        }
        entries(writer, &["SCO:<@;>", "SMF:<@;>"]);
    });
    writer.nested(format!("Investigation:[{id}]<"), ">;", |writer| {
        entries(writer, &["FirstEntrance:< @; @; >", "SecondEntrance:< @; >"]);
        for (section, templates) in SECTIONS {
            if writer.dice().percent(80) {
                writer.nested(format!("{section}:<"), ">", |writer| entries(writer, templates));
            }
        }
    });
}

const SECTIONS: [(&str, &[&str]); 4] = [
    ("Talking", &[r#"Topic:{"Alibi"|@|@|false};"#, r#"Topic:{"Rumour"|@|@|true};"#]),
    (
        "Moving",
        &[
            r#"Move:{"Hall"|PlayInvestigation:["A"]|false};"#,
            r#"Move:{"Yard"|PlayInvestigation:["B"]};"#,
            r#"Move:{"Home"|FinishAllInvestigation};"#,
            r#"Move:{"Attic"|@|true};"#,
        ],
    ),
    (
        "Presenting",
        &[
            r#"Evidence:{"Key"|@|@};"#,
            r#"Profile:{"Clerk"|@|@};"#,
            "DefaultEvidence:{@};",
            "DefaultProfile:{@};",
        ],
    ),
    (
        "Examining",
        &[
            "Point:{10|20|5|@|@};",
            "Point:{40|40|9|@|@};",
            "PointDefault:{@};",
            "AllExamined:{@};",
            "AlreadyExamined:{@};",
        ],
    ),
];
