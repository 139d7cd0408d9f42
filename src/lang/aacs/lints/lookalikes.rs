//! Names that look the same but are not: in two Unicode normalisations, with an invisible character,
//! or with a letter from another alphabet.

use std::borrow::Cow;

use aacs_core::game::EMOTIONS;
use aacs_core::instructions::{ParameterRole, Question, SPECIAL_FRAMES};
use aacs_core::story::ContainerKind;
use aacs_core::value::BinaryOp;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::appearance::{difference, is_canonical, skeleton};
use super::arguments::each_argument;
use super::context::{LintContext, PlacedStatement};
use super::names::ChapterSet;
use super::variables::VariableTable;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::script::{Expression, OperandKind, Statement};
use crate::source::Span;

/// How many spellings of one name each of the others is compared with, which keeps the work linear.
const MAX_COMPARED: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace {
    Container(ContainerKind),
    Item,
    TaskList,
    Variable,
    Emotion,
    Speaker,
    Asset,
    /// A string in an expression, which may come to be used as an ID, or be compared with one.
    Literal {
        is_compared: bool,
    },
}

impl Namespace {
    fn of(role: ParameterRole) -> Option<Namespace> {
        Some(match role {
            ParameterRole::Plays(kind, _) | ParameterRole::Names(kind) => Namespace::Container(kind),
            ParameterRole::Item(_) => Namespace::Item,
            ParameterRole::TaskList => Namespace::TaskList,
            ParameterRole::Emotion => Namespace::Emotion,
            ParameterRole::Speaker => Namespace::Speaker,
            ParameterRole::Asset(_) | ParameterRole::Emote => Namespace::Asset,
            _ => return None,
        })
    }

    fn noun(self) -> &'static str {
        match self {
            Namespace::Container(kind) => kind.noun(),
            Namespace::Item => "item",
            Namespace::TaskList => "task list",
            Namespace::Variable => "variable",
            Namespace::Emotion => "emotion",
            Namespace::Speaker => "speaker",
            Namespace::Asset => "name",
            Namespace::Literal { .. } => "string",
        }
    }

    /// Whether a game can depend on a name from each being the same.
    fn meets(self, other: Namespace) -> bool {
        use Namespace::*;
        match (self, other) {
            (Literal { is_compared: first }, Literal { is_compared: second }) => first || second,
            (Literal { .. }, id) | (id, Literal { .. }) => matches!(id, Container(_) | Item | TaskList),
            _ => self == other,
        }
    }
}

struct NameSpelling<'a> {
    namespace: Namespace,
    text: Cow<'a, str>,
    /// Where it is defined, or else first used. `None` for a name that the game itself knows.
    at: Option<Span>,
    is_defined: bool,
    chapters: ChapterSet,
}

/// Each distinct spelling, in the order in which they were first met.
#[derive(Default)]
struct NameSpellings<'a> {
    indexes: FxHashMap<(Namespace, Cow<'a, str>), usize>,
    all: Vec<NameSpelling<'a>>,
}

/// Gives the spellings that now have a finding.
pub fn report<'a>(
    context: &LintContext<'a>,
    variables: &VariableTable<'a>,
    findings: &mut Findings,
) -> FxHashSet<Cow<'a, str>> {
    let mut reported = FxHashSet::default();
    if are_names_ascii(context, variables) || !findings.has_room_for(Code::SimilarName) {
        return reported;
    }
    let spellings = NameSpellings::gather(context, variables).all;
    let mut keyed: Vec<_> = spellings.iter().map(|spelling| (skeleton(&spelling.text), spelling)).collect();
    keyed.retain(|(skeleton, _)| !skeleton.is_empty());
    keyed.sort_by(|(a, _), (b, _)| a.cmp(b));
    for group in keyed.chunk_by_mut(|(a, _), (b, _)| a == b).filter(|group| group.len() > 1) {
        // The spelling that is likeliest to be right comes first.
        group.sort_by_cached_key(|(_, one)| (one.at.is_some(), !is_canonical(&one.text), !one.is_defined));
        let mut blamed = FxHashSet::default();
        for (index, &(_, own)) in group.iter().enumerate() {
            let mut better = group[..index.min(MAX_COMPARED)].iter().map(|&(_, other)| other);
            if let Some(at) = own.at
                && let Some(other) = better.find(|other| own.is_mistakable_for(other))
            {
                reported.extend([own.text.clone(), other.text.clone()]);
                if blamed.insert(&own.text) {
                    findings.push_with(Code::SimilarName, || finding(own, at, other));
                }
            }
        }
    }
    reported
}

/// A quick test that spares most scripts the search, whatever their speech holds.
fn are_names_ascii(context: &LintContext, variables: &VariableTable) -> bool {
    let is_ascii = |span| context.sources.text(span).is_ascii();
    let is_statement_ascii = |placed: &PlacedStatement| {
        let mut all =
            !matches!(placed.statement, Statement::Define(definition) if !is_ascii(definition.id.span));
        let speech = placed.speech.map(|speech| speech.span);
        placed
            .statement
            .each_operand(|operand| all &= Some(operand.span) == speech || is_ascii(operand.span));
        all
    };
    let are_settings_ascii = context.project.chapters.iter().all(|chapter| {
        chapter.settings.items.iter().all(|item| item.name.is_ascii())
            && chapter.settings.captions.iter().all(|(_, caption)| caption.investigation.is_ascii())
    });
    are_settings_ascii
        && (context.project.units().all(|(file, _)| context.sources.file(file).text.is_ascii())
            || variables.names.all.iter().all(|name| name.text.is_ascii())
                && context.statements.iter().all(is_statement_ascii))
}

fn finding(own: &NameSpelling, at: Span, other: &NameSpelling) -> Diagnostic {
    let message = format!(
        "{} looks like the {} {}, but does not match it: {}",
        quoted(&own.text),
        other.namespace.noun(),
        quoted(&other.text),
        difference(&own.text, &other.text)
    );
    let finding = Diagnostic::new(Code::SimilarName, at, message);
    match other.at {
        Some(other) => {
            finding.related(other, "the other spelling").help("copy the other spelling over this one")
        }
        None => finding.help("delete the name, and type it again"),
    }
}

impl NameSpelling<'_> {
    fn is_mistakable_for(&self, other: &NameSpelling) -> bool {
        // The name of a file is found in any normalisation.
        let is_same = self.text == other.text
            || self.namespace == Namespace::Asset && self.text.nfc().eq(other.text.nfc());
        !is_same && self.namespace.meets(other.namespace) && self.chapters.intersects(other.chapters)
    }
}

impl<'a> NameSpellings<'a> {
    fn gather(context: &LintContext<'a>, variables: &VariableTable<'a>) -> NameSpellings<'a> {
        let mut spellings = NameSpellings::default();
        let mut add_built_in = |namespace, names: &[&'static str]| {
            names.iter().for_each(|&name| spellings.add(namespace, name.into(), None, true, ChapterSet::ALL));
        };
        add_built_in(Namespace::Container(ContainerKind::Frame), &SPECIAL_FRAMES);
        add_built_in(Namespace::Emotion, &EMOTIONS);
        Question::ALL.iter().for_each(|question| add_built_in(Namespace::Variable, question.variables()));
        for name in &variables.names.all {
            if let Some(at) = name.defined_at.or(name.undefined_use) {
                let is_defined = name.defined_at.is_some();
                spellings.add(Namespace::Variable, name.text.clone(), Some(at), is_defined, name.chapters());
            }
        }
        for placed in &context.statements {
            spellings.add_statement(placed.statement, placed.chapters, context);
        }
        for (index, chapter) in context.project.chapters.iter().enumerate() {
            let chapters = ChapterSet::only(index);
            for item in &chapter.settings.items {
                spellings.add(
                    Namespace::Item,
                    item.name.as_str().into(),
                    Some(item.name_span),
                    true,
                    chapters,
                );
            }
            for (span, caption) in &chapter.settings.captions {
                let namespace = Namespace::Container(ContainerKind::Investigation);
                spellings.add(namespace, Cow::Borrowed(&caption.investigation), Some(*span), false, chapters);
            }
        }
        spellings
    }

    fn add_statement(&mut self, statement: &Statement, chapters: ChapterSet, context: &LintContext<'a>) {
        let sources = context.sources;
        let mut add_literals = |expression: &Expression| {
            let is_compared = expression.steps.iter().any(|step| !matches!(step.operator, BinaryOp::Add));
            for operand in expression.operands().filter(|operand| operand.kind == OperandKind::Text) {
                let text = operand.text(sources).unwrap_or_default();
                self.add(Namespace::Literal { is_compared }, text, Some(operand.span), false, chapters);
            }
        };
        match statement {
            Statement::Set(set) => add_literals(&set.value),
            Statement::Chain(branches, _) => {
                branches.iter().for_each(|branch| add_literals(&branch.condition))
            }
            Statement::While(branch) => add_literals(&branch.condition),
            Statement::Define(definition) => {
                let namespace = Namespace::Container(definition.kind);
                self.add(namespace, definition.name(sources), Some(definition.id.span), true, chapters);
            }
            _ => {}
        }
        each_argument(statement, |given| {
            if let Some(namespace) = Namespace::of(given.role)
                && let Some(text) = given.operand.text(sources)
            {
                self.add(namespace, text, Some(given.operand.span), false, chapters);
            }
        });
    }

    fn add(
        &mut self,
        namespace: Namespace,
        text: Cow<'a, str>,
        at: Option<Span>,
        is_defined: bool,
        chapters: ChapterSet,
    ) {
        let index = *self.indexes.entry((namespace, text)).or_insert_with_key(|(_, text)| {
            self.all.push(NameSpelling { namespace, text: text.clone(), at, is_defined, chapters });
            self.all.len() - 1
        });
        let spelling = &mut self.all[index];
        spelling.chapters.add(chapters);
        if is_defined && !spelling.is_defined {
            (spelling.at, spelling.is_defined) = (at, true);
        }
    }
}
