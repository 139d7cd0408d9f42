//! A map as Graphviz DOT or Mermaid. Nothing that a script says can become markup in either.

use aacs_core::story::ContainerKind;

use super::Map;
use crate::diagnostic::printable;

impl Map {
    pub fn to_dot(&self) -> String {
        const UNREACHED: &str = ", style=dashed, color=red, fontcolor=red";
        let mut text = "digraph game {\n    rankdir=LR;\n".to_owned();
        for (number, place) in self.places.iter().enumerate() {
            let shape = match place.kind {
                None => "oval",
                Some(ContainerKind::Frame) => "box",
                Some(_) => "hexagon",
            };
            let label = Vec::from_iter(place.lines.iter().map(|line| dot_text(line))).join("\\n");
            let mark = if place.is_unreached { UNREACHED } else { "" };
            text += &format!("    n{number} [label=\"{label}\", shape={shape}{mark}];\n");
        }
        for way in &self.ways {
            let mark = if self.is_unreached(way) { UNREACHED } else { "" };
            text +=
                &format!("    n{} -> n{} [label=\"{}\"{mark}];\n", way.from, way.to, dot_text(&way.label));
        }
        text + "}\n"
    }

    pub fn to_mermaid(&self) -> String {
        let mut text = "flowchart LR\n".to_owned();
        for (number, place) in self.places.iter().enumerate() {
            let (open, close) = match place.kind {
                None => ("([", "])"),
                Some(ContainerKind::Frame) => ("[", "]"),
                Some(_) => ("{{", "}}"),
            };
            let label = Vec::from_iter(place.lines.iter().map(|line| mermaid_text(line))).join("<br>");
            let mark = if place.is_unreached { ":::unreached" } else { "" };
            text += &format!("    n{number}{open}\"{label}\"{close}{mark}\n");
        }
        for way in &self.ways {
            let arrow = if self.is_unreached(way) { "-.->" } else { "-->" };
            let label = if way.label.is_empty() {
                String::new()
            } else {
                format!("|\"{}\"|", mermaid_text(&way.label))
            };
            text += &format!("    n{} {arrow}{label} n{}\n", way.from, way.to);
        }
        if self.places.iter().any(|place| place.is_unreached) {
            text += "    classDef unreached stroke:red,color:red,stroke-dasharray:4\n";
        }
        text
    }
}

fn dot_text(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn mermaid_text(text: &str) -> String {
    let spell = |character: char| match character {
        _ if character.is_alphanumeric() || " ,'!?()-".contains(character) => character.to_string(),
        _ => format!("#{};", u32::from(character)),
    };
    // It takes no empty label.
    if text.trim().is_empty() { "#32;".to_owned() } else { printable(text).chars().map(spell).collect() }
}
