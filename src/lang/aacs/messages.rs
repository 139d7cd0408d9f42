//! Lists the text that a player may see, in the order of the story: a frame comes where it is first played.

use std::borrow::Cow;

use aacs_core::instructions::{AssetKind, ParameterRole};
use aacs_core::speech::{self, Piece};
use aacs_core::story::ContainerKind;
use aacs_core::translation::TextKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::project::settings::ItemSettings;
use super::project::{Chapter, Project};
use super::script::{Body, Definition, Instruction, Operand, OperandKind, Statement, value_parameters};
use crate::source::{FileId, Sources, Span, paths};
use crate::translation::{Message, Source};

pub fn messages(project: &Project, sources: &Sources) -> Vec<Message> {
    let (messages, indexes, shown_variables) = Default::default();
    let mut lister = Lister { project, sources, messages, indexes, shown_variables };
    project.title.iter().for_each(|title| lister.add(Source::Text(TextKind::Title), title, None, None));
    for chapter in &project.chapters {
        if project.has_menu {
            lister.add(Source::Text(TextKind::Title), &chapter.name, None, Some("A chapter.".to_owned()));
        }
        lister.chapter(chapter);
    }
    lister.messages
}

struct Lister<'a> {
    project: &'a Project,
    sources: &'a Sources,
    messages: Vec<Message>,
    indexes: FxHashMap<(Source, String), usize>,
    /// Those whose strings the chapter shows.
    shown_variables: FxHashSet<String>,
}

/// The work that is left, kept in a list because frames may play one another to any depth.
enum Step<'a> {
    Statements(&'a [Statement]),
    Value(ParameterRole, Operand),
    Define(&'a Definition),
}

impl<'a> Lister<'a> {
    fn add(&mut self, source: Source, text: &str, span: Option<Span>, note: Option<String>) {
        // gettext cannot hold NUL or EOT.
        if text.trim().is_empty() || text.contains(['\0', '\x04']) {
            return;
        }
        let index = *self.indexes.entry((source.clone(), text.to_owned())).or_insert(self.messages.len());
        if index == self.messages.len() {
            self.messages.push(Message { source, text: text.to_owned(), note, spans: Vec::new() });
        }
        self.messages[index].spans.extend(span);
    }

    fn chapter(&mut self, chapter: &'a Chapter) {
        let sources = self.sources;
        let (mut all, mut waiting) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        self.shown_variables.clear();
        let mut copied_from = FxHashMap::<&str, Vec<&str>>::default();
        self.project.walk(chapter, |statement| {
            if let Statement::Set(set) = statement
                && let ([Some(target), Some(source)], []) = (
                    [set.target, set.value.first].map(|operand| operand.variable(sources)),
                    &set.value.steps[..],
                )
            {
                copied_from.entry(target).or_default().push(source);
            }
            self.note_shown_variables(statement);
            if let Statement::Define(definition) = statement {
                all.push((definition.kind, definition.name(sources)));
                waiting.entry((definition.kind, definition.name(sources))).or_default().push(&**definition);
            }
        });
        let mut open = Vec::from_iter(
            self.shown_variables.iter().filter_map(|shown| copied_from.remove(&**shown)).flatten(),
        );
        while let Some(source) = open.pop() {
            self.shown_variables.insert(source.to_owned());
            open.extend(copied_from.remove(source).into_iter().flatten());
        }
        let place_of = |file: FileId| Cow::from(paths::name_of(&sources.file(file).path).into_owned());
        let mut steps =
            vec![(Step::Statements(&self.project.unit(chapter.files[0]).body), place_of(chapter.files[0]))];
        let (mut unplayed, mut included) = (all.into_iter(), FxHashSet::default());
        loop {
            let mut next = Vec::new();
            let mut play = |id: (ContainerKind, Cow<'a, str>), next: &mut Vec<_>| {
                next.extend(
                    waiting
                        .remove(&id)
                        .into_iter()
                        .flatten()
                        .map(|definition| (Step::Define(definition), id.1.clone())),
                );
            };
            match steps.pop() {
                None if let Some(id) = unplayed.next() => play(id, &mut next),
                None => break,
                Some((Step::Value(ParameterRole::Plays(kind, _), id), _)) => {
                    id.text(sources).into_iter().for_each(|id| play((kind, id), &mut next))
                }
                Some((Step::Value(role, operand), place)) => self.value(chapter, role, operand, &place),
                Some((Step::Define(definition), place)) => {
                    next.extend(self.parts(definition).into_iter().map(|step| (step, place.clone())))
                }
                Some((Step::Statements([]), _)) => {}
                Some((Step::Statements([first, rest @ ..]), place)) => {
                    match first {
                        Statement::Include(include) => {
                            let file = chapter.includes.get(include).filter(|&&file| included.insert(file));
                            next.extend(file.map(|&file| {
                                (Step::Statements(&self.project.unit(file).body), place_of(file))
                            }));
                        }
                        _ => next.extend(
                            self.statement(first, &place).into_iter().map(|step| (step, place.clone())),
                        ),
                    }
                    next.push((Step::Statements(rest), place));
                }
            }
            steps.extend(next.into_iter().rev());
        }
        self.settings(chapter);
    }

    fn note_shown_variables(&mut self, statement: &Statement) {
        let sources = self.sources;
        let mut note = |role: ParameterRole, operand: Operand| {
            if role == ParameterRole::Speech || text_kind(role).is_some() {
                self.shown_variables.extend(operand.variable(sources).map(str::to_owned));
            }
            if let (ParameterRole::Speech, Some(text)) = (role, operand.text(sources)) {
                speech::scan(&text, |name| {
                    self.shown_variables.insert(name.to_owned());
                    Piece::WordByWord
                });
            }
        };
        match statement {
            Statement::Instruction(instruction) => instruction
                .op
                .describe()
                .roles(&instruction.arguments)
                .for_each(|(role, operand)| note(role, *operand)),
            // Its variables are shown if it is spoken later.
            Statement::Set(assignment) if assignment.value.first.kind == OperandKind::Text => {
                note(ParameterRole::Speech, assignment.value.first)
            }
            Statement::Define(definition) => {
                let Body::Investigation(room) = &definition.body else { return };
                let values = room
                    .entries
                    .iter()
                    .flat_map(|entry| value_parameters(entry.form.fields).zip(&entry.values));
                values.for_each(|(parameter, operand)| note(parameter.role, *operand));
            }
            _ => {}
        }
    }

    /// Lists what it says itself, and gives what follows from it.
    fn statement(&mut self, statement: &'a Statement, place: &str) -> Vec<Step<'a>> {
        let mut steps = Vec::new();
        match statement {
            Statement::Instruction(instruction) => match statement.speech() {
                Some(speech) => self.speech(instruction, speech, place),
                None if instruction.is_free_pick() => {}
                None => {
                    let arguments = instruction.op.describe().roles(&instruction.arguments);
                    steps.extend(arguments.map(|(role, operand)| Step::Value(role, *operand)));
                }
            },
            Statement::Set(assignment)
                if assignment.value.steps.is_empty() && assignment.value.first.kind == OperandKind::Text =>
            {
                let (name, string) =
                    (assignment.target.variable(self.sources).unwrap_or_default(), assignment.value.first);
                let text = string
                    .text(self.sources)
                    .filter(|text| self.shown_variables.contains(name) && text.contains(char::is_alphabetic));
                let note = format!("Shown as the value of #({name}), in {place}.");
                self.add(
                    Source::Text(TextKind::Value),
                    &text.unwrap_or_default(),
                    Some(string.span),
                    Some(note),
                );
            }
            Statement::Define(_) => {}
            _ => statement.each_block(|block| steps.push(Step::Statements(block))),
        }
        steps
    }

    fn speech(&mut self, say: &Instruction, speech: Operand, place: &str) {
        let sources = self.sources;
        let speaker = say.op.describe().with_role(ParameterRole::Speaker, &say.arguments).copied();
        let name =
            speaker.and_then(|speaker| speaker.text(sources)).filter(|name| !matches!(&**name, "" | "-"));
        if let Some(name) = &name {
            self.add(Source::Text(TextKind::Speaker), name, speaker.map(|speaker| speaker.span), None);
        }
        let variable = speaker
            .filter(|speaker| speaker.kind == OperandKind::Variable)
            .map(|speaker| sources.text(speaker.span));
        let speaker = name.as_deref().or(variable).unwrap_or("Narration").to_owned();
        let text = speech.text(sources).unwrap_or_default();
        self.add(Source::Speech { speaker, place: place.to_owned() }, &text, Some(say.span), None);
    }

    fn parts(&mut self, definition: &'a Definition) -> Vec<Step<'a>> {
        let block = |block: &'a Vec<Statement>| Step::Statements(block);
        match &definition.body {
            Body::Frame(body) => vec![block(body)],
            Body::Testimony(testimony) => {
                let slots = testimony.claims.iter().flat_map(|claim| [&claim.say, &claim.press]);
                let ways_on = testimony.claims.iter().flat_map(|claim| [&claim.pick, &claim.found]);
                slots.chain([&testimony.after_last, &testimony.on_miss]).chain(ways_on).map(block).collect()
            }
            Body::Investigation(room) => {
                let note = Some("The heading of an investigation's menu.".to_owned());
                self.add(
                    Source::Text(TextKind::Place),
                    &definition.name(self.sources),
                    Some(definition.id.span),
                    note,
                );
                let entries = room.entries.iter().flat_map(|entry| {
                    let values = value_parameters(entry.form.fields).zip(&entry.values);
                    values
                        .map(|(parameter, operand)| Step::Value(parameter.role, *operand))
                        .chain(entry.slots.iter().map(block))
                });
                [block(&room.first_entrance), block(&room.second_entrance)]
                    .into_iter()
                    .chain(entries)
                    .collect()
            }
        }
    }

    fn value(&mut self, chapter: &Chapter, role: ParameterRole, operand: Operand, place: &str) {
        let (Some(kind), Some(text)) =
            (text_kind(role), operand.text(self.sources).filter(|text| text != "-"))
        else {
            return;
        };
        let items = Vec::from_iter(
            chapter.settings.items.iter().filter(|item| kind == TextKind::Record && item.name == *text),
        );
        if items.is_empty() {
            self.add(
                Source::Text(kind),
                &text,
                Some(operand.span),
                (kind == TextKind::Label).then(|| format!("In {place}.")),
            );
        }
        items.into_iter().for_each(|item| self.item(item));
    }

    fn item(&mut self, item: &ItemSettings) {
        let (source, name) = (Source::Text(TextKind::Record), item.display.as_deref().unwrap_or(&item.name));
        for (text, note) in
            [(Some(name), None), (item.description.as_deref(), Some(format!("The description of {name}.")))]
        {
            let is_new = |text: &&str| !self.indexes.contains_key(&(source.clone(), (*text).to_owned()));
            if let Some(text) = text.filter(is_new) {
                self.add(source.clone(), text, Some(item.name_span), note);
            }
        }
    }

    fn settings(&mut self, chapter: &Chapter) {
        chapter.settings.items.iter().for_each(|item| self.item(item));
        for (span, caption) in &chapter.settings.captions {
            let note = format!("Something to examine in {}.", caption.investigation);
            self.add(Source::Text(TextKind::Place), &caption.text, Some(*span), Some(note));
        }
    }
}

fn text_kind(role: ParameterRole) -> Option<TextKind> {
    match role {
        ParameterRole::Speaker => Some(TextKind::Speaker),
        ParameterRole::Label => Some(TextKind::Label),
        ParameterRole::Item(_) => Some(TextKind::Record),
        ParameterRole::Asset(AssetKind::Location) => Some(TextKind::Place),
        ParameterRole::Asset(AssetKind::Popup) => Some(TextKind::Popup),
        _ => None,
    }
}
