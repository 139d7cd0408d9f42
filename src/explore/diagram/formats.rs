//! A diagram as Graphviz DOT or Mermaid. Nothing that a script says can become markup in either.

use aacs_core::story::ContainerKind;

use super::Diagram;
use crate::diagnostic::printable;

impl Diagram {
    pub fn to_dot(&self) -> String {
        const UNREACHED: &str = ", style=dashed, color=red, fontcolor=red";
        let mut text = "digraph game {\n    rankdir=LR;\n".to_owned();
        for (number, vertex) in self.vertices.iter().enumerate() {
            let shape = match vertex.kind {
                None => "oval",
                Some(ContainerKind::Frame) => "box",
                Some(_) => "hexagon",
            };
            let label = Vec::from_iter(vertex.lines.iter().map(|line| dot_text(line))).join("\\n");
            let mark = if vertex.is_unreached { UNREACHED } else { "" };
            text += &format!("    n{number} [label=\"{label}\", shape={shape}{mark}];\n");
        }
        for edge in &self.edges {
            let mark = if self.is_unreached(edge) { UNREACHED } else { "" };
            text +=
                &format!("    n{} -> n{} [label=\"{}\"{mark}];\n", edge.from, edge.to, dot_text(&edge.label));
        }
        text + "}\n"
    }

    pub fn to_mermaid(&self) -> String {
        let mut text = "flowchart LR\n".to_owned();
        for (number, vertex) in self.vertices.iter().enumerate() {
            let (open, close) = match vertex.kind {
                None => ("([", "])"),
                Some(ContainerKind::Frame) => ("[", "]"),
                Some(_) => ("{{", "}}"),
            };
            let label = Vec::from_iter(vertex.lines.iter().map(|line| mermaid_text(line))).join("<br>");
            let mark = if vertex.is_unreached { ":::unreached" } else { "" };
            text += &format!("    n{number}{open}\"{label}\"{close}{mark}\n");
        }
        for edge in &self.edges {
            let arrow = if self.is_unreached(edge) { "-.->" } else { "-->" };
            let label = if edge.label.is_empty() {
                String::new()
            } else {
                format!("|\"{}\"|", mermaid_text(&edge.label))
            };
            text += &format!("    n{} {arrow}{label} n{}\n", edge.from, edge.to);
        }
        if self.vertices.iter().any(|vertex| vertex.is_unreached) {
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
