//! Generated games with far too many states to search one by one. The tests use them too.

const TOPICS_IN_A_ROOM: usize = 4;

/// A ring of rooms with topics that can be heard in any order. Each sets a flag that the way out asks for.
pub fn topics(count: usize) -> String {
    let rooms = count.div_ceil(TOPICS_IN_A_ROOM);
    let mut script: String = (0..count).map(|topic| format!("Set #(heard{topic}) = False;\n")).collect();
    for room in 0..rooms {
        script += &format!("Investigation:[\"Room {room}\"]< Talking:<\n");
        for topic in (room..count).step_by(rooms) {
            script += &format!(
                "Topic:{{\"Topic {topic}\"|PlayFrame:[\"Topic {topic}\"]|DT:[-|\"As I said.\"]}};\n"
            );
        }
        script += "> Moving:<\n";
        for (label, other) in [("On", room + 1), ("Back", room + rooms - 1)] {
            script += &format!("Move:{{\"{label}\"|PlayInvestigation:[\"Room {}\"]}};\n", other % rooms);
        }
        script += if room == 0 { "Move:{\"Court\"|PlayFrame:[\"Leave\"]};\n> >;\n" } else { "> >;\n" };
    }
    for topic in 0..count {
        script += &format!(
            "Frame:[\"Topic {topic}\"]< DT:[-|\"About {topic}.\"]; Set #(heard{topic}) = True; >;\n"
        );
    }
    let all = Vec::from_iter((0..count).map(|topic| format!("#(heard{topic})"))).join(" + ");
    script
        + &format!(
            "Frame:[\"Leave\"]< If {all} ( FinishAllInvestigation; ); >;\nPlayInvestigation:[\"Room 0\"];\n"
        )
}

/// Chapters in one script, none of which gives back the health or the badges that another has cost.
pub fn carried_over(chapters: usize) -> String {
    let chapter = include_str!("../programs/chapter.aacs").replace("IncreaseHealth:[100];", "");
    let chapter = chapter.replace(r#"DT:["Judge"|"Hardly."];"#, "DestroyBadges:[1];");
    (1..=chapters).map(|number| chapter.replace('~', &number.to_string())).collect()
}

/// A choice between the first branch of a chain and its last.
pub fn else_ifs(count: usize) -> String {
    let last = count - 1;
    let choice = format!(
        "Frame:[\"First\"]< Set #(x) = 0; >; Frame:[\"Last\"]< Set #(x) = {last}; >; \
         ButtonChoice:[\"First\"|\"Last\"|-|-|\"First\"|\"Last\"|-|-];\n"
    );
    let branches = (0..count).map(|number| format!("If #(x) = {number} ( DT:[-|\"Number {number}.\"]; );\n"));
    choice + &Vec::from_iter(branches).join("Else ")
}
