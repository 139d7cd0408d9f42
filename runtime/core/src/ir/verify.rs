//! Checks the rules that the interpreter and the back end rely on.

use super::*;

pub fn verify(program: &Program) -> Result<(), String> {
    for function in &program.functions {
        for (index, block) in function.blocks.iter().enumerate() {
            verify_block(program, function, block)
                .map_err(|fault| format!("{fault} in block {index} of {}", function.name))?;
        }
    }
    Ok(())
}

fn verify_block(program: &Program, function: &Function, block: &Block) -> Result<(), &'static str> {
    let story = &program.story;
    if !block.facts.types.is_empty() && block.facts.types.len() != block.insts.len() {
        return Err("types that are out of step with the instructions");
    }
    let role = |slot: Slot| {
        story.variables.get(slot.index()).map(|variable| &variable.role).ok_or("no such variable")
    };
    let mut set_temporaries = Vec::new();
    let read = |slot: Slot, set_temporaries: &[Slot]| match role(slot)? {
        Role::Temporary if !set_temporaries.contains(&slot) => Err("a temporary is read before it is set"),
        _ => Ok(()),
    };
    for inst in &block.insts {
        for slot in inst.operands() {
            read(slot, &set_temporaries)?;
        }
        if let Some(target) = inst.target() {
            match role(target)? {
                Role::Constant => return Err("a constant is written"),
                Role::Temporary if !set_temporaries.contains(&target) => set_temporaries.push(target),
                _ => {}
            }
        }
        if let Inst::Store { array, .. } = *inst
            && program.array(array).constant_types != Types::NONE
        {
            return Err("a constant may be stored to");
        }
        if inst.actions().any(|action| action.index() >= story.actions.len()) {
            return Err("no such action");
        }
    }
    if let Some(slot) = block.exit.operand() {
        read(slot, &set_temporaries)?;
    }
    if block.exit.successors().any(|next| next == BlockId::ENTRY || next.index() >= function.blocks.len()) {
        return Err("a jump to the entry or to no block");
    }
    match block.exit.callee() {
        Some(Callee::Function(id))
            if program.functions.get(id.index()).is_none_or(|callee| callee.blocks.is_empty()) =>
        {
            Err("no such function")
        }
        Some(Callee::Action(id)) if id.index() >= story.actions.len() => Err("no such action"),
        _ => Ok(()),
    }
}
