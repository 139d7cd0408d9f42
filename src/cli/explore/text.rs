//! The report for people.

use aacs_core::ir::Site;
use aacs_core::wording::truncated;
use indicatif::HumanCount;
use unicode_width::UnicodeWidthStr;

use crate::diagnostic::{counted, printable};
use crate::explore::{Finding, FindingKind, Method, Report, Route};
use crate::source::Sources;

const WIDTH: usize = 100;

pub fn report(report: &Report, sources: &Sources) -> String {
    let mut lines = Vec::new();
    let is_complete = report.doubts.is_empty();
    let noun = match (report.method, report.states) {
        (Method::States, 1) => "state",
        (Method::States, _) => "states",
        (Method::Sets, _) => "sets of states",
    };
    let states = format!("{} {noun}", HumanCount(report.states as u64));
    if !is_complete {
        lines.push(format!(
            "The search is incomplete after {states}, so there may be faults that it has missed:"
        ));
        for (reason, site) in report.doubts.iter().map(|doubt| doubt.describe()) {
            let location = site.map(|site| location(site, sources) + ": ").unwrap_or_default();
            lines.push(format!("  - {location}{reason}"));
        }
        lines.push(String::new());
    }
    for (number, finding) in (1..).zip(&report.findings) {
        add_finding(&mut lines, number, finding, sources);
    }
    if let Some(route) = &report.walkthrough {
        let answers = counted(route.answers.len(), "answer");
        lines.push(match (report.method, is_complete) {
            (Method::States, true) => format!("The shortest win takes {answers}."),
            (Method::States, false) => format!("The shortest win that was found takes {answers}."),
            (Method::Sets, _) => {
                format!("This win takes {answers}. In a game this large, a path may not be the shortest.")
            }
        });
        add_route(&mut lines, route);
        lines.push(String::new());
    }
    lines.extend(is_complete.then(|| format!("The search is complete: {states}.")));
    lines.push(summary(report));
    lines.iter().map(|line| printable(line) + "\n").collect()
}

fn summary(report: &Report) -> String {
    let unreached = report.findings.iter().filter(|finding| finding.kind == FindingKind::Unreached).count();
    let is_unwinnable = report.findings.iter().any(|finding| finding.kind == FindingKind::Unwinnable);
    let outlook = match report.walkthrough {
        Some(_) if report.doubts.is_empty() => "The game can be won",
        Some(_) => "A win was found",
        None if is_unwinnable => "The game cannot be won",
        None => "No win was found",
    };
    let faults = match report.findings.len() - unreached {
        0 if !report.doubts.is_empty() => {
            return format!("{outlook}. The search is incomplete, so faults are not ruled out.");
        }
        0 => "no faults".to_owned(),
        count => counted(count, "fault"),
    };
    let unreached =
        if unreached > 0 { format!(" and {}", counted(unreached, "unreached part")) } else { String::new() };
    let caveat =
        if report.doubts.is_empty() { "" } else { " The search is incomplete, so there may be more." };
    format!("{outlook}. Found {faults}{unreached}.{caveat}")
}

fn location(site: Site, sources: &Sources) -> String {
    format!("{}:{}", sources.file_at(site.file).path.display(), site.line)
}

fn add_finding(lines: &mut Vec<String>, number: usize, finding: &Finding, sources: &Sources) {
    lines.push(format!("{number}. {}: {}", finding.kind.name(), finding.message));
    lines.push(format!("   --> {}", location(finding.site, sources)));
    if let Some(route) = &finding.route {
        let source = sources
            .file_at(finding.site.file)
            .text
            .lines()
            .nth((finding.site.line as usize).saturating_sub(1));
        let source = source.unwrap_or_default().trim();
        lines.push(format!("    |  {}", truncated(source, WIDTH)));
        lines.extend(finding.help.iter().map(|help| format!("   help: {help}")));
        add_route(lines, route);
    }
    lines.push(String::new());
}

fn add_route(lines: &mut Vec<String>, route: &Route) {
    let mut line = "   answers:".to_owned();
    for (index, (answer, wait)) in route.answers.iter().zip(route.waits()).enumerate() {
        let answer = if wait > 0 { format!("(wait {wait} ms) {answer}") } else { answer.clone() };
        if index > 0 {
            line += " >";
            if line.width() + answer.width() > WIDTH {
                lines.push(std::mem::replace(&mut line, " ".repeat("   answers:".len())));
            }
        }
        line += &format!(" {answer}");
    }
    lines.push(if route.answers.is_empty() { line + " none are needed" } else { line });
    match route.seed {
        Some(seed) if route.has_draws => lines.push(format!("   luck: play with --seed {seed}")),
        Some(_) => {}
        None => lines.push("   luck: it takes more than any seed that was tried gives".to_owned()),
    }
}
