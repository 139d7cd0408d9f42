//! Lets a long chain jump straight to the branch that applies. The chain stays, for keys of other types.

use aacs_core::ir::*;
use aacs_core::value::{Scratch, Value};

use super::chains::Chain;
use super::unpredictable::Branches;

/// A shorter chain is as quick as it is.
const SHORTEST: usize = 6;
/// How many hash functions are tried, for the one with the fewest collisions.
const HASH_TRIES: u64 = 32;
const MAX_HASH_BITS: u32 = 12;

pub(super) fn run(program: &mut Program, unpredictable: &Branches) {
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        if !function.hot {
            continue;
        }
        for chain in Chain::find_all(program, function, SHORTEST) {
            let (key, types) = (chain.key(), chain.key_types(&program.functions[index]));
            let is_unpredictable = unpredictable.contains(&(index, chain.links[0].block));
            let mut switches = Vec::new();
            if types.may_be(Types::NUMBER) {
                let intervals = chain.intervals(program).into_iter();
                let cases = intervals.map(|interval| (interval.low as i32, chain.destination(interval.link)));
                switches.push(Switch {
                    key,
                    types,
                    hash: None,
                    cases: merged(cases.collect()),
                    is_unpredictable,
                });
            }
            if let Some((hash, cases)) = types.may_be(Types::TEXT).then(|| by_hash(program, &chain)).flatten()
            {
                switches.push(Switch {
                    key,
                    types,
                    hash: Some(hash),
                    cases: merged(cases),
                    is_unpredictable,
                });
            }
            program.functions[index].blocks[chain.links[0].block].facts.switches = switches;
        }
    }
}

fn merged(mut cases: Cases) -> Cases {
    cases.dedup_by_key(|(_, block)| *block);
    cases[0].0 = i32::MIN;
    cases
}

fn by_hash(program: &Program, chain: &Chain) -> Option<(TextHash, Cases)> {
    let texts = chain.links.iter().map(|link| {
        let text = Value::from(program.constant(link.constant)?).as_text(&mut Scratch::default()).to_owned();
        (link.op == BinaryOp::Equal && !text.is_empty()).then_some(text)
    });
    let texts: Vec<_> = texts.collect::<Option<_>>()?;
    let bits = (texts.len().ilog2() + 3).min(MAX_HASH_BITS);
    let last = texts.len() - 1;
    let first_links = |hash: TextHash| {
        let mut links = vec![last; 1 << bits];
        texts.iter().enumerate().rev().for_each(|(link, text)| links[hash.of(text) as usize] = link);
        links
    };
    let wasted_tests = |&hash: &TextHash| -> usize {
        let links = first_links(hash);
        texts.iter().enumerate().map(|(link, text)| link - links[hash.of(text) as usize]).sum()
    };
    let factors = (0..HASH_TRIES).map(|round| 0x9E37_79B9_7F4A_7C15_u64.wrapping_pow(round as u32 + 1));
    let hash = factors.map(|factor| TextHash { factor, bits }).min_by_key(wasted_tests)?;
    let blocks = first_links(hash).into_iter().map(|link| BlockId::new(chain.links[link].block));
    Some((hash, (0..).zip(blocks).collect()))
}
