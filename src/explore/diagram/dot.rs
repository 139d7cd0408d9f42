//! A diagram as Graphviz DOT. Nothing that a script says can become markup.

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
}

fn dot_text(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
