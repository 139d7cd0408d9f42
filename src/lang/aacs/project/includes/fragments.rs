//! Resolves a script together with its fragments: the files that it includes among the parts or slots
//! of a sequence. They are measured first, so that includes which multiply are refused unexpanded.

use rustc_hash::FxHashMap;

use super::{Expansion, Loader, Traversal};
use crate::diagnostic::Findings;
use crate::lang::aacs::limits::{Size, expanded_length, too_deep};
use crate::lang::aacs::resolve::{self, Fragments};
use crate::lang::aacs::syntax::forms::Context;
use crate::lang::aacs::syntax::{self, FragmentInclude, Tree};
use crate::lang::{MAX_NESTING, files};
use crate::source::{FileId, Sources};

/// The state of the depth-first walk through one script's fragments.
#[derive(Default)]
struct FragmentWalk {
    fragments: Fragments,
    /// The files that are being followed, outermost first.
    open: Vec<FileId>,
    expansions: FxHashMap<(FileId, Context), Expansion>,
}

impl Loader<'_> {
    /// The key in `units` of `file` as this chapter sees it. `None` after an error.
    pub(super) fn script(&mut self, file: FileId, chapter: &mut Traversal) -> Option<FileId> {
        if let Some(&known) = chapter.scripts.get(&file) {
            return known;
        }
        let script = match self.fragments.get(&file).cloned() {
            None => self.resolve(file, chapter),
            Some(None) => None,
            Some(Some(fragments)) if self.finds_the_same(&fragments, chapter) => Some(file),
            // The fragments are part of a unit, so a chapter with other ones needs its own copy.
            Some(Some(_)) => {
                let path = self.sources.file(file).path.clone();
                let copy = files::load(self.file_system, &path, None, self.sources, self.findings);
                copy.and_then(|copy| self.resolve(copy, chapter))
            }
        };
        chapter.scripts.insert(file, script);
        script
    }

    fn finds_the_same(&mut self, fragments: &Fragments, chapter: &mut Traversal) -> bool {
        fragments.iter().all(|(&(include, _), &file)| self.target(include, chapter) == Some(file))
    }

    fn resolve(&mut self, file: FileId, chapter: &mut Traversal) -> Option<FileId> {
        self.fragments.insert(file, None);
        let mut walk = FragmentWalk { open: vec![file], ..FragmentWalk::default() };
        let mut tree = parse(file, Context::Block, self.sources, self.findings)?;
        let mut added = Expansion::default();
        if !tree.fragment_includes().is_empty() {
            // A tree borrows the sources, to which its fragments are about to be added.
            let includes = tree.fragment_includes().to_vec();
            added = self.follow_fragments(includes, 0, &mut walk, chapter)?;
            tree = parse(file, Context::Block, self.sources, self.findings)?;
        }
        let mut unit = resolve::unit(tree, &walk.fragments, self.sources, self.findings);
        (unit.size, unit.depth) = (unit.size.plus(added.size), unit.depth.max(added.depth));
        unit.fragments = walk.expansions.into_keys().collect();
        unit.fragments.sort_unstable();
        self.units.insert(file, unit);
        self.fragments.insert(file, Some(walk.fragments));
        Some(file)
    }

    /// What `includes` add to a file that lies `level` blocks and files deep. `None` after a cycle or
    /// past a limit.
    fn follow_fragments(
        &mut self,
        includes: Vec<FragmentInclude>,
        level: usize,
        walk: &mut FragmentWalk,
        chapter: &mut Traversal,
    ) -> Option<Expansion> {
        let mut added = Expansion::default();
        for FragmentInclude { span, context, depth } in includes {
            let Some(file) = self.target(span, chapter) else { continue };
            if let Some(start) = walk.open.iter().position(|&open| open == file) {
                self.findings.push(self.cycle(span, &walk.open[start..]));
                return None;
            }
            let inner_level = level + depth + 1;
            let inner = match walk.expansions.get(&(file, context)) {
                Some(&known) => known,
                None if inner_level > MAX_NESTING => Expansion::default(),
                None => self.measure(file, context, inner_level, walk, chapter)?,
            };
            added = Expansion {
                size: added.size.plus(inner.size),
                depth: added.depth.max(depth + 1 + inner.depth),
            };
            let past_nesting = (inner_level + inner.depth > MAX_NESTING).then(|| too_deep(span));
            if let Some(error) = past_nesting.or_else(|| added.size.excess(span)) {
                return self.stop_at_limit(error);
            }
            walk.fragments.insert((span, context), file);
        }
        Some(added)
    }

    fn measure(
        &mut self,
        file: FileId,
        context: Context,
        level: usize,
        walk: &mut FragmentWalk,
        chapter: &mut Traversal,
    ) -> Option<Expansion> {
        let tree = parse(file, context, self.sources, self.findings)?;
        let (includes, depth) = (tree.fragment_includes().to_vec(), tree.depth());
        let size = Size { bytes: expanded_length(&self.sources.file(file).text), elements: 0 };
        walk.open.push(file);
        let added = self.follow_fragments(includes, level, walk, chapter)?;
        walk.open.pop();
        let expansion = Expansion { size: size.plus(added.size), depth: depth.max(added.depth) };
        walk.expansions.insert((file, context), expansion);
        Some(expansion)
    }
}

fn parse<'s>(
    file: FileId,
    context: Context,
    sources: &'s Sources,
    findings: &mut Findings,
) -> Option<Tree<'s>> {
    syntax::parse(file, &sources.file(file).text, context).map_err(|error| findings.push(error)).ok()
}
