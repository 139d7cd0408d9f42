//! A story with the indexes that play needs: containers, variables and items by name.

use rustc_hash::FxHashMap;

use super::speaking::Scans;
use super::{Game, View};
use crate::ending::{Ending, Fault};
use crate::instructions::TextArg;
use crate::story::*;
use crate::wording::shortened;

pub struct Rules<'s> {
    pub story: &'s Story,
    /// One map for each [`ContainerKind`].
    containers: [FxHashMap<&'s str, ContainerId>; 4],
    variables: FxHashMap<&'s str, Slot>,
    chapters: Vec<ChapterIndex<'s>>,
    pub(super) scans: Scans,
}

struct ChapterIndex<'s> {
    bindings: FxHashMap<ContainerId, DefinitionId>,
    catalog: [FxHashMap<&'s str, &'s CatalogEntry>; 2],
}

impl<'s> Rules<'s> {
    pub fn new(story: &'s Story) -> Rules<'s> {
        let mut containers: [FxHashMap<_, _>; 4] = Default::default();
        for (index, container) in story.containers.iter().enumerate() {
            containers[container.kind as usize].insert(&*container.id, ContainerId::new(index));
        }
        let named = story.variables.iter().enumerate().filter_map(|(index, variable)| match &variable.role {
            Role::Named(name) => Some((&**name, Slot::new(index))),
            _ => None,
        });
        let index_chapter = |chapter: &'s Chapter| ChapterIndex {
            bindings: chapter
                .bindings
                .iter()
                .map(|&id| (story.definitions[id.index()].container, id))
                .collect(),
            catalog: [ItemKind::Evidence, ItemKind::Profile].map(|kind| {
                chapter
                    .catalog
                    .iter()
                    .filter(|entry| entry.kind == kind)
                    .map(|entry| (&*entry.name, entry))
                    .collect()
            }),
        };
        Rules {
            story,
            containers,
            variables: named.collect(),
            chapters: story.chapters.iter().map(index_chapter).collect(),
            scans: Scans::default(),
        }
    }

    #[inline(always)]
    pub fn container(&self, kind: ContainerKind, id: &str) -> Option<ContainerId> {
        self.containers[kind as usize].get(id).copied()
    }

    pub fn variable(&self, name: &str) -> Option<Slot> {
        self.variables.get(name).copied()
    }

    pub(super) fn catalog_entry(
        &self,
        chapter: usize,
        kind: ItemKind,
        name: &str,
    ) -> Option<&'s CatalogEntry> {
        self.chapters[chapter].catalog[kind as usize].get(name).copied()
    }

    pub(super) fn bind(&self, game: &mut Game, definition: DefinitionId) {
        let container = self.story.definitions[definition.index()].container;
        if self.chapters[game.chapter].bindings.get(&container) == Some(&definition) {
            game.rebound.remove(&container);
        } else {
            game.rebound.insert(container, definition);
        }
    }
}

impl<'a> View<'a> {
    /// The definition that an ID stands for now.
    #[inline(always)]
    pub fn bound(self, container: ContainerId) -> Option<DefinitionId> {
        let at_start = || self.rules.chapters[self.game.chapter].bindings.get(&container);
        self.game.rebound.get(&container).or_else(at_start).copied()
    }

    #[inline]
    pub(super) fn definition(self, id: DefinitionId) -> &'a Definition {
        &self.rules.story.definitions[id.index()]
    }

    /// The definition to play for an ID, which is an error if there is none.
    #[inline(always)]
    pub(super) fn to_play(self, kind: ContainerKind, id: &str, site: Site) -> Result<DefinitionId, Ending> {
        let definition = self.rules.container(kind, id).and_then(|container| self.bound(container));
        definition.ok_or_else(|| unbound(kind, id, site))
    }

    #[inline]
    fn frame_function(self, definition: DefinitionId) -> FunctionId {
        match self.definition(definition).body {
            Body::Frame(function) => function,
            _ => unreachable!("a frame's ID is bound to a frame"),
        }
    }

    #[inline(always)]
    pub(super) fn frame(self, id: &str, site: Site) -> Result<FunctionId, Ending> {
        Ok(self.frame_function(self.to_play(ContainerKind::Frame, id, site)?))
    }

    /// For the frames that play only if they exist.
    pub(super) fn frame_if_bound(self, container: Option<ContainerId>) -> Option<FunctionId> {
        Some(self.frame_function(self.bound(container?)?))
    }

    pub(super) fn special_frame(self, id: &str) -> Option<FunctionId> {
        self.frame_if_bound(self.rules.container(ContainerKind::Frame, id))
    }

    /// The frame that an optional parameter names.
    #[inline(always)]
    pub(super) fn optional_frame(self, id: TextArg<'a>, site: Site) -> Result<Handler, Ending> {
        match id.filled(self.values()) {
            Some(id) => self.frame(&id, site).map(Some),
            None => Ok(None),
        }
    }
}

#[cold]
fn unbound(kind: ContainerKind, id: &str, site: Site) -> Ending {
    Fault::Unbound { kind, id: shortened(id) }.at(site)
}
