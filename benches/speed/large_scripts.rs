//! Scripts of any size, each large in one respect. They start from a random number, so that the
//! compiler cannot work out their results.

pub struct Shape {
    pub name: &'static str,
    /// The smaller of the two sizes that are measured.
    pub size: usize,
    pub script: fn(usize) -> String,
}

/// The first two are whole cases of 50,000 lines.
pub const SHAPES: &[Shape] = &[
    Shape { name: "lines in frames", size: 50_000, script: lines_in_frames },
    Shape { name: "lines at the top level", size: 50_000, script: lines_at_top_level },
    Shape { name: "variables", size: 5_000, script: variables },
    Shape { name: "frames", size: 5_000, script: frames },
    Shape { name: "branches in one block", size: 5_000, script: branches },
    Shape { name: "links of an Else If chain", size: 5_000, script: chain },
];

/// What every script prints last.
pub const LAST_LINE: &str = "Court is adjourned.\n";
/// With its first and last line, a frame has 25.
const SCENE_LINES: usize = 23;

fn script(body: String) -> String {
    let start = "Set #(score) = 0; GenerateRandom:[\"score\"|1|100];";
    format!("{start}\n{body}DT:[-|\"Score: #(score)\"]; DT:[-|\"{}\"];\n", LAST_LINE.trim_end())
}

fn repeat(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

/// Mostly dialogue, with some stage directions and a little logic.
fn scene(scene: usize, lines: usize) -> String {
    repeat(lines, |line| match line {
        0 => format!("LoadLocation:[\"Room {scene}\"];\n"),
        7 => format!("Set #(score) = #(score) + {};\n", scene % 7),
        12 => format!("DT:[\"Judge\"|\"In scene {scene} the score is #Red#(score)#White.\"];\n"),
        17 => format!("If #(score) > {scene} ( DT:[\"Aide\"|\"We are ahead in scene {scene}.\"]; );\n"),
        3 | 9 | 15 | 21 => "Break;\n".to_owned(),
        _ => {
            format!("DT:[\"Witness\"|\"This is line {line} of scene {scene},#[200] and I stand by it.\"];\n")
        }
    })
}

fn lines_in_frames(lines: usize) -> String {
    let count = lines / (SCENE_LINES + 2);
    let frames = repeat(count, |index| {
        let next = if index + 1 < count { format!("PlayFrame:[{}];", index + 1) } else { String::new() };
        format!("Frame:[{index}]<\n{}{next} >;\n", scene(index, SCENE_LINES))
    });
    script(frames + "PlayFrame:[0];\n")
}

fn lines_at_top_level(lines: usize) -> String {
    script(repeat(lines / (SCENE_LINES + 2), |index| scene(index, SCENE_LINES + 2)))
}

/// All are set before any is read, so all are live at once.
fn variables(count: usize) -> String {
    let sets = repeat(count, |index| format!("Set #(clue{index}) = #(score) + {index};\n"));
    script(sets + &repeat(count, |index| format!("Set #(score) = #(score) * 3 + #(clue{index});\n")))
}

fn frames(count: usize) -> String {
    let definitions = repeat(count, |index| {
        format!(
            "Frame:[{index}]< Set #(score) = #(score) * 3 + {index}; DT:[-|\"Frame {index}: #(score)\"]; >;\n"
        )
    });
    script(definitions + &repeat(count, |index| format!("PlayFrame:[{index}];\n")))
}

fn branches(count: usize) -> String {
    script(repeat(count, |index| {
        format!("If #(score) > {index} ( Set #(score) = #(score) - 3; DT:[-|\"Branch {index}\"]; );\n")
            + "Else ( Set #(score) = #(score) + 5; );\n"
    }))
}

fn chain(links: usize) -> String {
    script(repeat(links, |index| {
        let keyword = if index == 0 { "If" } else { "Else If" };
        format!(
            "{keyword} #(score) = {index} ( Set #(score) = #(score) * {index}; DT:[-|\"Link {index}\"]; );\n"
        )
    }))
}

/// The yardstick for build time: functions of 23 calls each.
pub fn c_functions(count: usize) -> String {
    let functions = repeat(count, |index| {
        let calls =
            repeat(SCENE_LINES, |line| format!("    say(\"Witness\", \"Line {line} of scene {index}.\");\n"));
        format!("void scene{index}(void) {{\n{calls}}}\n")
    });
    "void say(const char *speaker, const char *text);\n".to_owned() + &functions
}
