//! Likely mistakes in a script that is well-formed.
//!
//! A lint reports only when it is sure: what may come from a variable, from another chapter or from
//! text that was skipped gets the benefit of the doubt. All of them take linear time.

mod appearance;
mod arguments;
mod captions;
mod choices;
mod containers;
mod context;
mod draws;
mod indexes;
mod inference;
mod labels;
mod lookalikes;
mod names;
mod plain_text;
mod precedence;
mod record;
mod redefinitions;
mod skipped;
mod speech;
mod spelling;
mod traps;
mod types;
mod unset;
mod variables;

use super::project::Project;
use crate::diagnostic::Findings;
use crate::source::Sources;
use context::LintContext;
pub use speech::malformed_code;
use variables::VariableTable;

pub fn check(project: &Project, sources: &Sources, findings: &mut Findings) {
    let mut context = LintContext::new(project, sources);
    let mut variables = VariableTable::gather(&context);
    context.lookalikes = lookalikes::report(&context, &variables, findings);
    let mut types = inference::infer(&context, &variables);
    if draws::resolve(&context, &mut variables, &types, findings) {
        types = inference::infer(&context, &variables);
    }
    unset::report(&context, &variables, findings);
    traps::report(&context, &variables, &types, findings);
    containers::report(&context, &variables, findings);
    redefinitions::report(&context, findings);
    indexes::report(&context, findings);
    record::report(&context, findings);
    captions::report(&context, findings);
    labels::report_menus(&context, findings);
    plain_text::report(&context, &variables, findings);
    speech::report(&context, findings);
}
