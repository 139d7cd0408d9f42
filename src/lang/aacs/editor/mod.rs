//! What an editor can ask about a case. Places are byte offsets, and nothing here knows a protocol.
//!
//! All of it works on half-typed text: names and argument lists are found by tokens, and only the outline
//! needs the tree.

mod case;
mod completion;
mod cursor;
mod highlight;
mod hover;
mod index;
mod navigation;
mod outline;
mod project;
mod signature;

pub use case::{Case, File, Place};
pub use completion::{CompletionKind, complete};
pub use highlight::{Highlight, highlights};
pub use hover::hover;
pub use navigation::{definitions, references, rename, renamed_range};
pub use outline::{Heading, HeadingKind, folds, outline};
pub use project::analyse_case_of;
pub use signature::{parameter_names, signature};
