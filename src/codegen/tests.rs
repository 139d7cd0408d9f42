//! What only the machine code shows.

use aacs_core::ir::{BinaryOp, FunctionBuilder, InstTypes, Literal, ProgramBuilder, Site, Types};

use super::{Compiled, Generator, Platform};

const PAGE: u64 = 4096;

/// The function with the largest frame, for a block that computes `live` values and then uses them all.
fn largest_frame(live: i32) -> Compiled {
    let (mut builder, mut body, site) =
        (ProgramBuilder::default(), FunctionBuilder::default(), Site::default());
    let (sum, one) = (builder.hidden(Literal::Number(1)), builder.constant(Literal::Number(1)));
    let variables = Vec::from_iter((0..live).map(|initial| builder.hidden(Literal::Number(initial))));
    variables.iter().for_each(|&variable| body.binary(BinaryOp::Add, variable, variable, one, site));
    variables.iter().for_each(|&variable| body.binary(BinaryOp::Multiply, sum, sum, variable, site));
    let main = builder.declare("main".to_owned(), site);
    builder.define(main, body);
    let mut program = builder.finish(main);
    // With every type known, the values stay in registers, and most must be spilled.
    let number = Types::NUMBER;
    let types =
        InstTypes { left: number, right: number, old: number, result: number, ..InstTypes::default() };
    let block = &mut program.functions[main.index()].blocks[0];
    block.facts.types = vec![types; block.insts.len()];
    let (generator, _) = Generator::new(&program, Platform::Windows).unwrap();
    generator.compile_all().unwrap().into_iter().max_by_key(|compiled| compiled.frame_bytes).unwrap()
}

/// Whether the prologue moves down one page and then writes there.
fn has_probe(compiled: &Compiled) -> bool {
    const SUB_RSP_PAGE: [u8; 7] = [0x48, 0x81, 0xec, 0x00, 0x10, 0x00, 0x00];
    const AT_RSP: u8 = 0x24;
    compiled.bytes.windows(10).take(64).any(|code| code.starts_with(&SUB_RSP_PAGE) && code[9] == AT_RSP)
}

#[test]
fn only_a_frame_larger_than_a_page_gets_stack_probes() {
    let (small, large) = (largest_frame(10), largest_frame(700));
    assert!(small.frame_bytes < PAGE && !has_probe(&small), "{} bytes", small.frame_bytes);
    assert!(large.frame_bytes > PAGE && has_probe(&large), "{} bytes", large.frame_bytes);
}
