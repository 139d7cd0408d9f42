//! Describes to `assets` what a script can name, by the roles of its instructions' parameters.

mod positions;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::PathBuf;

use aacs_core::assets::Manifest;
use aacs_core::instructions::{AssetKind, Effect, ParameterRole, Presence};
use aacs_core::story::ItemKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::project::{Chapter, Project, named_item, record_mention, starting_record};
use super::script::{Instruction, Operand, OperandKind, Statement};
use crate::assets::settings::AssetFolder;
use crate::assets::uses::{EmoteName, EmoteUse, Name, Need, Uses};
use crate::assets::{self, Kind, Request};
use crate::diagnostic::Findings;
use crate::source::paths::{self, folded};
use crate::source::{FileSystem, Sources};
pub use positions::{ALL, CENTER};
use positions::{EmoteChange, Pattern, Positions};

/// The game's assets and their paths. See [`Request::audits`].
pub fn gather(
    file_system: &dyn FileSystem,
    project: &Project,
    locales: &[(String, PathBuf)],
    sources: &Sources,
    audits: bool,
    findings: &mut Findings,
) -> (Manifest, Vec<PathBuf>) {
    let own_folder = |(locale, file): &(String, PathBuf)| {
        let path = paths::find(file_system, paths::folder_of(file), locale)
            .filter(|path| file_system.is_folder(path))?;
        Some((locale.clone(), AssetFolder { path, listed_at: None }))
    };
    let languages = Vec::from_iter(locales.iter().filter_map(own_folder));
    let has_assets =
        !languages.is_empty() || project.chapters.iter().any(|chapter| !chapter.settings.assets.is_empty());
    let chapters = project.chapters.iter().filter(|_| has_assets);
    let chapters =
        chapters.map(|chapter| (&chapter.settings.assets, uses(project, chapter, sources))).collect();
    let request = Request { root: &project.root, screen: project.screen, chapters, languages, audits };
    assets::gather(file_system, &request, findings)
}

struct Collector<'s> {
    sources: &'s Sources,
    uses: Uses,
    /// What `uses` has, by folded name. Only a name's first mention is reported.
    files: FxHashSet<(Kind, String, Need)>,
    characters: FxHashSet<String>,
    speakers: BTreeSet<Cow<'s, str>>,
    values: BTreeSet<Cow<'s, str>>,
    /// Each character with an emote, or with none.
    entrances: FxHashSet<(Pattern<'s>, Option<Pattern<'s>>)>,
    positions: Positions<'s>,
}

fn uses(project: &Project, chapter: &Chapter, sources: &Sources) -> Uses {
    let (uses, files, characters, speakers, values, entrances, positions) = Default::default();
    let mut collector =
        Collector { sources, uses, files, characters, speakers, values, entrances, positions };
    chapter.files.iter().for_each(|&file| collector.block(&project.unit(file).body));
    let mut spans = FxHashMap::from_iter(
        chapter.settings.items.iter().map(|item| (Cow::from(&item.name), item.name_span)),
    );
    project.walk(chapter, |statement| {
        record_mention(statement, sources, |mention| {
            mention.name.text(sources).map(|name| spans.entry(name).or_insert(mention.name.span));
        });
    });
    for (kind, name) in starting_record(project, chapter, sources) {
        collector.literal(
            picture_of(kind),
            Name { span: spans[&*name], text: name.into() },
            Need::LikeOthers,
        );
    }
    collector.finish()
}

/// `None` for a character, which is a folder.
pub fn file_kind(kind: AssetKind) -> Option<Kind> {
    Some(match kind {
        AssetKind::Character => return None,
        AssetKind::Location => Kind::Location,
        AssetKind::Popup => Kind::Popup,
        AssetKind::Music => Kind::Music,
        AssetKind::Sound => Kind::Sound,
        AssetKind::Animation => Kind::Animation,
        AssetKind::TextBox => Kind::TextBox,
    })
}

fn picture_of(kind: ItemKind) -> Kind {
    match kind {
        ItemKind::Evidence => Kind::Evidence,
        ItemKind::Profile => Kind::Profile,
    }
}

impl<'s> Collector<'s> {
    fn block(&mut self, block: &[Statement]) {
        self.positions.forget();
        for statement in block {
            match statement {
                Statement::Instruction(instruction) => self.instruction(instruction),
                Statement::Set(assignment) => {
                    let sources = self.sources;
                    self.values
                        .extend(assignment.value.operands().filter_map(|operand| operand.text(sources)));
                }
                _ => {
                    statement.each_block(|inner| self.block(inner));
                    self.positions.forget();
                }
            }
        }
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let (row, sources) = (instruction.op.describe(), self.sources);
        // The stage takes an empty name, or a dash in quotes, for none.
        let is_given = |argument: &Operand| {
            argument.kind != OperandKind::Default
                && !matches!(argument.text(sources).as_deref(), Some("" | "-"))
        };
        let (mut character, mut emote, mut position, mut is_speech) =
            (None, None, Some(Cow::from(CENTER)), false);
        for (role, &argument) in row.roles(&instruction.arguments) {
            match role {
                ParameterRole::Speech => is_speech = true,
                _ if !is_given(&argument) => {}
                ParameterRole::Speaker => match argument.text(sources) {
                    Some(name) => _ = self.speakers.insert(name),
                    None => self.uses.has_variable_speaker = true,
                },
                ParameterRole::Position => position = argument.text(sources).filter(|name| name != ALL),
                ParameterRole::Emote => emote = Some(argument),
                ParameterRole::Item(_) => self.item(instruction),
                ParameterRole::Asset(kind) => match file_kind(kind) {
                    Some(kind) => self.file(kind, argument, Need::Required),
                    None => character = Some(argument),
                },
                _ => {}
            }
        }
        if is_speech {
            let typewriter = row.named("typewriter", &instruction.arguments).filter(|flag| is_given(flag));
            self.uses.has_typewriter |= typewriter.is_some_and(|flag| flag.boolean(sources) != Some(false));
            return;
        }
        // An instruction that needs an emote changes a position that is there, and makes none.
        let changes = row.parameters.iter().any(|parameter| {
            parameter.role == ParameterRole::Emote && parameter.presence == Presence::Required
        });
        let loads_location =
            row.with_role(ParameterRole::Asset(AssetKind::Location), &instruction.arguments).is_some();
        let may_unload = character.or(emote).is_none()
            && row.parameters.iter().any(|parameter| parameter.role == ParameterRole::Position);
        if loads_location || may_unload || row.effects.iter().any(|effect| effect.may_play(false)) {
            self.positions.forget();
        }
        match (character, emote) {
            (Some(character), _) => {
                self.entrance(character, emote);
                let put = if changes { Positions::replace } else { Positions::load };
                put(&mut self.positions, position, character.text(sources));
            }
            (None, Some(emote)) if changes => {
                self.positions.change_emote(position, emote.text(sources), emote)
            }
            _ => {}
        }
    }

    fn entrance(&mut self, character: Operand, emote: Option<Operand>) {
        let name = self.name(character);
        match &name {
            Some(name) if self.characters.insert(folded(&name.text)) => {
                self.uses.characters.push(name.clone())
            }
            Some(_) => {}
            None => self.uses.has_variable_character = true,
        }
        if self.entrances.insert((character.text(self.sources), emote.map(|emote| emote.text(self.sources))))
        {
            let emote = emote.map_or(EmoteName::Resting, |emote| self.emote_name(emote));
            self.uses.emotes.push(EmoteUse {
                emote,
                characters: vec![name.map(|name| name.text)],
                known_character: None,
            });
        }
    }

    /// An item has a picture where it joins the record or is displayed, but not where it is only asked for.
    fn item(&mut self, instruction: &Instruction) {
        let row = instruction.op.describe();
        let Some((name, kind)) = named_item(instruction, self.sources) else { return };
        let mode = row.with_role(ParameterRole::ItemMode, &instruction.arguments);
        if row.has(Effect::AddsItem) {
            self.file(picture_of(kind.unwrap_or(ItemKind::Evidence)), name, Need::LikeOthers);
        } else if row.effects.is_empty() && mode.is_some_and(|mode| mode.kind == OperandKind::Variable) {
            [Kind::Evidence, Kind::Profile]
                .into_iter()
                .for_each(|kind| self.file(kind, name, Need::Optional));
        } else if row.effects.is_empty() {
            self.file(picture_of(kind.unwrap_or(ItemKind::Evidence)), name, Need::Required);
        }
    }

    fn file(&mut self, kind: Kind, operand: Operand, need: Need) {
        match self.name(operand) {
            Some(name) => self.literal(kind, name, need),
            None if self.uses.open_kinds.contains(&kind) => {}
            None => self.uses.open_kinds.push(kind),
        }
    }

    fn literal(&mut self, kind: Kind, name: Name, need: Need) {
        if self.files.insert((kind, folded(&name.text), need)) {
            self.uses.files.push((kind, name, need));
        }
    }

    fn name(&self, operand: Operand) -> Option<Name> {
        Some(Name { text: operand.text(self.sources)?.into(), span: operand.span })
    }

    fn emote_name(&self, operand: Operand) -> EmoteName {
        self.name(operand).map_or(EmoteName::Variable, EmoteName::Literal)
    }

    fn finish(mut self) -> Uses {
        for EmoteChange { emote, candidates, known } in self.positions.emote_changes() {
            self.uses.emotes.push(EmoteUse {
                emote: self.emote_name(emote),
                characters: candidates,
                known_character: known,
            });
        }
        let [speakers, values] =
            [self.speakers, self.values].map(|texts| texts.into_iter().map(String::from).collect());
        Uses { speakers, values, ..self.uses }
    }
}
