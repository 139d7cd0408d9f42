//! A diagram as Mermaid. Nothing that a script says can become markup.

use std::collections::BTreeSet;

use aacs_core::story::ContainerKind;
use aacs_core::wording::truncated;

use super::{Diagram, Edge};
use crate::diagnostic::printable;

/// How each part of a diagram that had to be split begins.
pub const PART_HEADER: &str = "flowchart LR\n    %% Part ";
const UNREACHED_STYLE: &str = "    classDef unreached stroke:red,color:red,stroke-dasharray:4\n";

/// Mermaid's default limits, which a diagram cannot raise for itself. The length is in UTF-16 code
/// units: 50,000, less some for the first and last lines.
const MAX_EDGES: usize = 500;
const MAX_LENGTH: usize = 49_800;
const MAX_LABEL: usize = 500;

/// As much of a diagram as Mermaid will take at once.
#[derive(Default)]
struct Part {
    vertices: BTreeSet<usize>,
    edges: Vec<String>,
    length: usize,
}

impl Diagram {
    /// One text, or several if that would be past Mermaid's limits. Each edge is in exactly one.
    pub fn to_mermaid(&self) -> Vec<String> {
        let vertices = Vec::from_iter((0..self.vertices.len()).map(|vertex| self.vertex_line(vertex)));
        let connected: BTreeSet<_> = self.edges.iter().flat_map(|edge| [edge.from, edge.to]).collect();
        let edges =
            self.edges.iter().map(|edge| (BTreeSet::from([edge.from, edge.to]), Some(self.edge_line(edge))));
        let isolated = (0..vertices.len()).filter(|vertex| !connected.contains(vertex));

        let (mut parts, mut part) = (Vec::new(), Part::default());
        for (ends, edge) in edges.chain(isolated.map(|vertex| (BTreeSet::from([vertex]), None))) {
            let length_with = |part: &Part| {
                let lines = ends.difference(&part.vertices).map(|&vertex| &vertices[vertex]).chain(&edge);
                part.length + lines.map(|line| line.encode_utf16().count()).sum::<usize>()
            };
            if length_with(&part) > MAX_LENGTH || edge.is_some() && part.edges.len() == MAX_EDGES {
                parts.push(std::mem::take(&mut part));
            }
            part.length = length_with(&part);
            part.vertices.extend(ends);
            part.edges.extend(edge);
        }
        parts.push(part);

        let count = parts.len();
        let text = |(number, part): (usize, Part)| {
            let mut text = if count == 1 {
                "flowchart LR\n".to_owned()
            } else {
                format!("{PART_HEADER}{number} of {count}\n")
            };
            text.extend(part.vertices.iter().map(|&vertex| &*vertices[vertex]));
            text.extend(part.edges);
            text.extend(
                part.vertices
                    .iter()
                    .any(|&vertex| self.vertices[vertex].is_unreached)
                    .then_some(UNREACHED_STYLE),
            );
            text
        };
        (1..).zip(parts).map(text).collect()
    }

    fn vertex_line(&self, number: usize) -> String {
        let vertex = &self.vertices[number];
        let (open, close) = match vertex.kind {
            None => ("([", "])"),
            Some(ContainerKind::Frame) => ("[", "]"),
            Some(_) => ("{{", "}}"),
        };
        let label = Vec::from_iter(vertex.lines.iter().map(|line| escape(line))).join("<br>");
        let mark = if vertex.is_unreached { ":::unreached" } else { "" };
        format!("    n{number}{open}\"{label}\"{close}{mark}\n")
    }

    fn edge_line(&self, edge: &Edge) -> String {
        let arrow = if self.is_unreached(edge) { "-.->" } else { "-->" };
        let label =
            if edge.label.is_empty() { String::new() } else { format!("|\"{}\"|", escape(&edge.label)) };
        format!("    n{} {arrow}{label} n{}\n", edge.from, edge.to)
    }
}

fn escape(text: &str) -> String {
    // Mermaid takes no empty label.
    if text.trim().is_empty() {
        return "#32;".to_owned();
    }
    let mut escaped = String::new();
    for character in printable(&truncated(text, MAX_LABEL)).chars() {
        let is_safe = match character {
            // Mermaid reads any line with `direction LR` in it as that statement, even inside quotes.
            ' ' => !escaped.is_empty() && !escaped.ends_with("direction"),
            // Labels are Markdown, in which `- a` and `1) a` start lists.
            '-' | ')' => !escaped.bytes().all(|byte| byte.is_ascii_digit()),
            _ => character.is_alphanumeric() || ",'!?(".contains(character),
        };
        match is_safe {
            true => escaped.push(character),
            false => escaped += &format!("#{};", u32::from(character)),
        }
    }
    escaped
}
