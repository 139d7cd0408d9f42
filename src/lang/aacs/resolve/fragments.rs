//! Puts the parts or slots of an included file in the place of its `@Include`.

use rustc_hash::FxHashMap;

use super::Resolver;
use crate::lang::aacs::syntax::ast::{Content, Part};
use crate::lang::aacs::syntax::forms::Context;
use crate::lang::aacs::syntax::{self, ErrorLog};
use crate::source::{FileId, Span};

/// The file that each include names, by where it stands. They all parse, and hold no cycle.
pub type Fragments = FxHashMap<(Span, Context), FileId>;

impl Resolver<'_> {
    /// Calls `resolve` on each part, with those of included files in their places.
    pub(super) fn each_part(
        &mut self,
        parts: Vec<Part>,
        context: Context,
        resolve: &mut dyn FnMut(&mut Self, Part),
    ) {
        for part in parts {
            match part.content {
                Content::Include => self.in_fragment(part.span, context, |resolver, content| {
                    if let Content::Parts(parts) = content {
                        resolver.each_part(parts, context, resolve);
                    }
                }),
                _ => resolve(self, part),
            }
        }
    }

    /// Calls `resolve` on what the file of `include` holds, and reports that file's mistakes.
    pub(super) fn in_fragment(
        &mut self,
        include: Span,
        context: Context,
        resolve: impl FnOnce(&mut Self, Content),
    ) {
        // The loader has reported a file that it could not give.
        let Some(&file) = self.fragments.get(&(include, context)) else {
            return self.errors.mark_faulty(include);
        };
        let tree = syntax::parse(file, &self.sources.file(file).text, context).expect("the loader parsed it");
        let (content, errors) = ErrorLog::split(tree, self.sources);
        let outer_errors = std::mem::replace(&mut self.errors, errors);
        self.depth += 1;
        resolve(self, content);
        self.depth -= 1;
        let errors = std::mem::replace(&mut self.errors, outer_errors);
        self.unit.faulty.extend(errors.finish(self.findings));
    }
}
