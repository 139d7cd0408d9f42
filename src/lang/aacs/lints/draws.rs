//! `GenerateRandom:[#(x)]`, which changes the variable whose name `x` holds, and is often meant to change `x`.

use std::collections::BTreeMap;

use aacs_core::types::Types;

use super::context::LintContext;
use super::variables::{VariableTable, written};
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};

/// Reports those where `x` holds no variable's name, and notes what the others write. True if that is anything.
pub fn resolve(
    context: &LintContext,
    variables: &mut VariableTable,
    types: &[Types],
    findings: &mut Findings,
) -> bool {
    // By the variable that holds the name.
    let mut draws = BTreeMap::<_, (Vec<_>, _)>::new();
    for &(operand, fresh) in &variables.indirect_draws {
        let (operands, all_fresh) = draws.entry(variables.index(operand)).or_insert((Vec::new(), fresh));
        operands.push(operand);
        *all_fresh |= fresh;
    }
    let (mut writes, mut written_to_any) = (Vec::new(), Types::NONE);
    for (holder, (operands, fresh)) in draws {
        let holder = holder.filter(|&index| {
            variables.names.all[index].defined_at.is_some() && types[index].may_be(Types::TEXT)
        });
        let Some(names) = holder.map_or(Some(Vec::new()), |index| variables.texts(index, context)) else {
            written_to_any |= fresh;
            continue;
        };
        let earlier = writes.len();
        writes.extend(names.iter().filter_map(|name| Some((variables.names.index(name)?, fresh))));
        if writes.len() > earlier {
            continue;
        }
        for operand in operands {
            let name = context.sources.text(operand.span).trim_matches(['"', '“', '”', '#', '(', ')']);
            if let Some(meant) = variables.names.get_mut(name) {
                meant.data.is_drawn = true;
            }
            let message = format!(
                "`GenerateRandom` wants the name of a variable without `#( )`, so this does not change {}",
                quoted(&written(name))
            );
            let help = format!("write {}", quoted(&format!("\"{name}\"")));
            findings.push(Diagnostic::new(Code::RandomName, operand.span, message).help(help));
        }
    }
    if written_to_any != Types::NONE {
        writes.extend((0..variables.names.all.len()).map(|index| (index, written_to_any)));
    }
    for &(index, fresh) in &writes {
        let sites = &mut variables.names.all[index].data;
        sites.is_drawn = true;
        sites.other |= fresh;
    }
    !writes.is_empty()
}
