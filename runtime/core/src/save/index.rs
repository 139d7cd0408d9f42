//! A story's landmarks in their groups, for naming its prompts as a save does.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::entry::{Entry, Group, GroupKind, PromptId, Save};
use super::identity::{Contents, ForeignSave};
use crate::prompt::{Prompt, PromptKind, PromptOption, Reply, Subject};
use crate::story::{Anchor, Body, ContainerKind, DefinitionId, Digest, Fingerprint, Landmark, Story};

pub struct Index<'s> {
    pub(super) story: &'s Story,
    groups: FxHashMap<Group, Vec<&'s Landmark>>,
    /// Each landmark's index in its group.
    members: FxHashMap<Anchor, usize>,
    contents: OnceCell<Contents>,
}

impl<'s> Index<'s> {
    pub fn new(story: &'s Story) -> Index<'s> {
        let mut index = Index {
            story,
            groups: FxHashMap::default(),
            members: FxHashMap::default(),
            contents: OnceCell::new(),
        };
        for landmark in &story.landmarks {
            let group = index.groups.entry(index.group_of(landmark.anchor)).or_default();
            index.members.insert(landmark.anchor, group.len());
            group.push(landmark);
        }
        index
    }

    fn group_of(&self, anchor: Anchor) -> Group {
        let container = |definition: DefinitionId| {
            &self.story.containers[self.story.definitions[definition.index()].container.index()]
        };
        match anchor {
            Anchor::Choice(_) => GroupKind::Choices.with(""),
            Anchor::Draw(_) => GroupKind::Draws.with(""),
            Anchor::Chapter(_) => GroupKind::Chapters.with(""),
            Anchor::Statement(of, _) => GroupKind::of_testimony(container(of).kind).with(&container(of).id),
            Anchor::Topic(of, _) => GroupKind::Topics.with(&container(of).id),
            Anchor::Move(of, _) => GroupKind::Moves.with(&container(of).id),
            Anchor::Point(of, _) => GroupKind::Points.with(&container(of).id),
        }
    }

    pub(super) fn member(&self, anchor: Anchor) -> Option<usize> {
        self.members.get(&anchor).copied()
    }

    pub fn outline(&self, group: &Group) -> Vec<Fingerprint> {
        self.groups.get(group).into_iter().flatten().map(|landmark| landmark.fingerprint.clone()).collect()
    }

    /// Whether the game has the investigation that a group belongs to.
    pub(super) fn has_investigation(&self, id: &str) -> bool {
        let kind = ContainerKind::Investigation;
        self.story.containers.iter().any(|container| container.kind == kind && *container.id == *id)
    }

    /// `None` for a prompt that has no landmark, as one for a line of text has not.
    pub(super) fn prompt_id(&self, prompt: &Prompt<'_>) -> Option<PromptId> {
        let member_at = |anchor| Some((self.group_of(anchor), Some(self.member(anchor)?)));
        let (group, member) = match prompt.subject {
            Subject::Action(action) => member_at(Anchor::Choice(action))?,
            Subject::Statement { testimony, index } => member_at(Anchor::Statement(testimony, index))?,
            Subject::Chapters => (GroupKind::Chapters.with(""), None),
            Subject::Investigation { id, .. } => {
                let kind = match prompt.kind {
                    PromptKind::Talk => GroupKind::Topics,
                    PromptKind::Move => GroupKind::Moves,
                    PromptKind::Examine => GroupKind::Points,
                    _ => GroupKind::Investigation,
                };
                (kind.with(id), None)
            }
        };
        Some(PromptId { kind: prompt.kind, group, member })
    }

    /// The member of the prompt's group that an option stands for.
    pub(super) fn option_member(&self, prompt: &Prompt<'_>, option: &PromptOption<'_>) -> Option<usize> {
        self.member(match (prompt.subject, option) {
            (_, PromptOption::Chapter { index, .. }) => Anchor::Chapter(*index),
            (Subject::Investigation { definition, .. }, PromptOption::Topic { index, .. }) => {
                Anchor::Topic(definition, *index)
            }
            (Subject::Investigation { definition, .. }, PromptOption::Move { index, .. }) => {
                Anchor::Move(definition, *index)
            }
            (Subject::Investigation { definition, .. }, PromptOption::Spot { index, .. }) => {
                Anchor::Point(definition, *index)
            }
            _ => return None,
        })
    }

    pub(super) fn cues(&self, id: &PromptId) -> &'s [Digest] {
        let landmark = id.member.and_then(|member| self.groups.get(&id.group)?.get(member).copied());
        landmark.map_or(&[], |landmark| &landmark.cues)
    }

    /// The members that are statements of the testimony that asks. Its ID may have other definitions.
    pub(super) fn statements_around(&self, prompt: &Prompt<'_>) -> Range<usize> {
        let Subject::Statement { testimony, .. } = prompt.subject else { return 0..0 };
        let Body::Testimony(body) = &self.story.definitions[testimony.index()].body else { return 0..0 };
        let first = self.member(Anchor::Statement(testimony, 0)).unwrap_or(0);
        first..first + body.statements.len()
    }

    fn contents(&self) -> &Contents {
        self.contents.get_or_init(|| Contents::of(self.story))
    }

    /// Fails if the save is another game's.
    pub fn accept(&self, save: &Save) -> Result<(), ForeignSave> {
        save.game.as_ref().map_or(Ok(()), |game| self.contents().accept(game))
    }

    /// Reads a save of this game, or says why the bytes are not one.
    pub fn parse_own(&self, bytes: &[u8]) -> Result<Save, String> {
        let save = Save::parse(bytes).map_err(|error| error.to_string())?;
        self.accept(&save).map_err(|refusal| refusal.to_string())?;
        Ok(save)
    }

    /// The entries for a prompt and its answer.
    pub fn entries(&self, prompt: &Prompt<'_>, reply: &Reply) -> impl Iterator<Item = Entry> + use<> {
        let asked = self.prompt_id(prompt).map(|id| Entry::Prompt { id, cue: None });
        asked.into_iter().chain([Entry::Answer(self.saved_answer(prompt, reply))])
    }

    /// A save of this game.
    pub fn save(&self, seed: u64, entries: Vec<Entry>) -> Save {
        let mut outlines = BTreeMap::new();
        for group in entries.iter().filter_map(Entry::group) {
            outlines.entry(group).or_insert_with_key(|group| self.outline(group));
        }
        Save { game: Some(self.contents().id.clone()), seed, outlines, entries, bookmark: None }
    }
}
