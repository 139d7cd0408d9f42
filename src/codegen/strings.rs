//! The String operations that are short enough to do inline: those with a short literal, and lengths.
//!
//! Each reads or writes whole words. The slack on either side of a string's bytes
//! makes that safe, whatever its length.

use aacs_core::ir::{BinaryOp, Literal, Slot, TextHash, Types};
use aacs_core::value::{Scratch, Value as RuntimeValue, layout, text_layout};
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};

use super::memory::Place;
use super::operation::Operation;
use super::scalar::{Condition, Int};
use super::translator::Translator;

const LONGEST_INLINE: usize = text_layout::SLACK;
const _: () = assert!(LONGEST_INLINE == 16, "a short String is appended as one vector");

pub(super) enum StringTest {
    /// A variable equals, starts with or ends with a literal.
    Against {
        subject: Slot,
        types: Types,
        literal: String,
    },
    Lengths,
}

/// The bytes as little-endian words of up to 8, each with its offset and a mask of the bytes in it.
fn words(bytes: &[u8], width: usize) -> impl Iterator<Item = (i32, i64, i64)> {
    bytes.chunks(width).enumerate().map(move |(index, chunk)| {
        let mut word = [0; 8];
        word[..chunk.len()].copy_from_slice(chunk);
        ((index * width) as i32, i64::from_le_bytes(word), (u64::MAX >> (64 - 8 * chunk.len())) as i64)
    })
}

fn unaligned() -> MemFlagsData {
    MemFlagsData::new().with_notrap()
}

impl Translator<'_> {
    /// A constant as text, if that is short enough to inline.
    fn short_literal(&self, slot: Slot) -> Option<String> {
        let literal = self.program.constant(slot)?;
        if matches!(literal, Literal::Text(text) if text.len() > LONGEST_INLINE) {
            return None;
        }
        let text = RuntimeValue::from(literal).as_text(&mut Scratch::default()).to_owned();
        (text.len() <= LONGEST_INLINE).then_some(text)
    }

    pub fn text_pointer(&mut self, place: impl Into<Place>) -> Value {
        self.load_part(types::I64, place, layout::WIDE_AT)
    }

    pub fn is_shared(&mut self, text: Value) -> Condition {
        let references = self.header_field(text, text_layout::REFERENCES_AT);
        self.compare(IntCC::NotEqual, Int::In(references), Int::Known(1))
    }

    /// Only variables hold the references that generated code counts, so the count cannot overflow.
    pub fn count_reference(&mut self, text: Value, change: i64) {
        let references = self.header_field(text, text_layout::REFERENCES_AT);
        let references = self.builder.ins().iadd_imm_s(references, change);
        self.builder.ins().store(MemFlagsData::trusted(), references, text, text_layout::REFERENCES_AT);
    }

    fn text_start(&mut self, text: Value) -> Value {
        self.builder.ins().load(types::I64, MemFlagsData::trusted(), text, text_layout::START_AT)
    }

    fn text_end(&mut self, text: Value, bytes: Value) -> Value {
        let (start, bytes) = (self.text_start(text), self.builder.ins().uextend(types::I64, bytes));
        self.builder.ins().iadd(start, bytes)
    }

    /// Whether two String variables have as many bytes as each other.
    pub fn have_same_size(&mut self, left: Slot, right: Slot) -> Condition {
        let [left, right] = [left, right].map(|slot| {
            let text = self.text_pointer(slot);
            Int::In(self.header_field(text, text_layout::BYTES_AT))
        });
        self.compare(IntCC::Equal, left, right)
    }

    /// [`TextHash::of`] a String variable.
    pub fn text_hash(&mut self, slot: Slot, hash: TextHash) -> Value {
        let text = self.text_pointer(slot);
        let bytes = self.header_field(text, text_layout::BYTES_AT);
        let (start, end, eight) = (self.text_start(text), self.text_end(text, bytes), self.constant(8));
        let width = self.builder.ins().umin(bytes, eight);
        let missing = self.builder.ins().isub(eight, width);
        let missing_bits = self.builder.ins().ishl_imm_u(missing, 3);
        let head = self.builder.ins().load(types::I64, unaligned(), start, 0);
        let head = self.builder.ins().ishl(head, missing_bits);
        let head = self.builder.ins().rotl_imm_u(head, i64::from(TextHash::TURN));
        let tail = self.builder.ins().load(types::I64, unaligned(), end, -8);
        let tail = self.builder.ins().ushr(tail, missing_bits);
        let (mixed, bytes) =
            (self.builder.ins().iadd(head, tail), self.builder.ins().uextend(types::I64, bytes));
        let mixed = self.builder.ins().iadd(mixed, bytes);
        let product = self.builder.ins().imul_imm_s(mixed, hash.factor as i64);
        let top = self.builder.ins().ushr_imm_u(product, i64::from(64 - hash.bits));
        self.builder.ins().ireduce(types::I32, top)
    }

    fn header_field(&mut self, text: Value, field: i32) -> Value {
        self.builder.ins().load(types::I32, MemFlagsData::trusted(), text, field)
    }

    /// The length of a String variable, or of any literal as text.
    pub fn code_points(&mut self, slot: Slot) -> Int {
        match self.program.constant(slot) {
            Some(Literal::Text(text)) => Int::Known(text.chars().count() as i32),
            Some(Literal::Number(number)) => Int::Known(number.to_string().len() as i32),
            _ => {
                let text = self.text_pointer(slot);
                Int::In(self.header_field(text, text_layout::CODE_POINTS_AT))
            }
        }
    }

    /// The inline form of an operation that has a String operand.
    pub fn string_test(&self, Operation { op, left, right, types, .. }: Operation) -> Option<StringTest> {
        let against = |subject, types: Types, other| {
            let literal = self.short_literal(other).filter(|_| types.may_be(Types::TEXT))?;
            Some(StringTest::Against { subject, types, literal })
        };
        match op {
            BinaryOp::Multiply | BinaryOp::Divide => against(left, types.left, right),
            BinaryOp::Equal | BinaryOp::NotEqual => {
                against(left, types.left, right).or_else(|| against(right, types.right, left))
            }
            BinaryOp::Less | BinaryOp::Greater => {
                let measurable = |slot, types: Types| {
                    types.may_be(Types::TEXT) || self.program.constant_number(slot).is_some()
                };
                (measurable(left, types.left) && measurable(right, types.right))
                    .then_some(StringTest::Lengths)
            }
            _ => None,
        }
    }

    pub fn string_test_guard(
        &mut self,
        test: &StringTest,
        Operation { left, right, types, .. }: Operation,
    ) -> Condition {
        match *test {
            StringTest::Against { subject, types, .. } => self.holds(subject, types, Types::TEXT),
            StringTest::Lengths => {
                let [first, second] = [(left, types.left), (right, types.right)].map(|(slot, types)| {
                    if self.program.constant(slot).is_some() {
                        Condition::Known(true)
                    } else {
                        self.holds(slot, types, Types::TEXT)
                    }
                });
                self.both(first, second)
            }
        }
    }

    pub fn run_string_test(
        &mut self,
        test: &StringTest,
        Operation { op, left, right, .. }: Operation,
    ) -> Condition {
        let &StringTest::Against { subject, ref literal, .. } = test else {
            let relation =
                if op == BinaryOp::Less { IntCC::UnsignedLessThan } else { IntCC::UnsignedGreaterThan };
            let (left, right) = (self.code_points(left), self.code_points(right));
            return self.compare(relation, left, right);
        };
        let text = self.text_pointer(subject);
        let bytes = self.header_field(text, text_layout::BYTES_AT);
        let is_whole = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        let relation = if is_whole { IntCC::Equal } else { IntCC::UnsignedGreaterThanOrEqual };
        let mut holds = self.compare(relation, Int::In(bytes), Int::Known(literal.len() as i32));
        let (text, start) = match op {
            BinaryOp::Divide => (self.text_end(text, bytes), -(literal.len() as i32)),
            _ => (self.text_start(text), 0),
        };
        // A load that spans several recent stores must wait for them, so a few bytes are read one by one.
        for (offset, wanted, mask) in words(literal.as_bytes(), if literal.len() <= 3 { 1 } else { 8 }) {
            let ty = [types::I8, types::I16, types::I32]
                .into_iter()
                .find(|ty| ty.bits() >= mask.count_ones())
                .unwrap_or(types::I64);
            let word = self.builder.ins().load(ty, unaligned(), text, start + offset);
            let word =
                if ty.bits() == mask.count_ones() { word } else { self.builder.ins().band_imm_u(word, mask) };
            let same = self.builder.ins().icmp_imm_u(IntCC::Equal, word, wanted);
            holds = self.both(holds, Condition::In(same));
        }
        if op == BinaryOp::NotEqual { self.not(holds) } else { holds }
    }

    /// `target = target + right`, as text.
    pub fn append(&mut self, Operation { target, right, site, types, .. }: Operation) {
        let by_runtime = |translator: &mut Self| {
            let args =
                [translator.address(target), translator.address(right), translator.site_of_failure(site)];
            translator.call_runtime(Import::Append, &args);
        };
        let literal = self.short_literal(right);
        let may_be_short =
            literal.is_some() || (types.right == Types::TEXT && self.program.constant(right).is_none());
        if !self.hot || types.left != Types::TEXT || !may_be_short {
            return by_runtime(self);
        }
        let (text, flags) = (self.text_pointer(target), MemFlagsData::trusted());
        // Both lengths of what is added, as a header has them.
        let (growth, is_short) = match &literal {
            Some(literal) => {
                let growth = literal.len() | literal.chars().count() << 32;
                (self.builder.ins().iconst(types::I64, growth as i64), Condition::Known(true))
            }
            None => {
                let other = self.text_pointer(right);
                let growth = self.builder.ins().load(types::I64, flags, other, text_layout::BYTES_AT);
                let added = Int::In(self.builder.ins().ireduce(types::I32, growth));
                (
                    growth,
                    self.compare(IntCC::UnsignedLessThanOrEqual, added, Int::Known(LONGEST_INLINE as i32)),
                )
            }
        };
        let old_lengths = self.builder.ins().load(types::I64, flags, text, text_layout::BYTES_AT);
        let lengths = self.builder.ins().iadd(old_lengths, growth);
        let total = self.builder.ins().ireduce(types::I32, lengths);
        let [references, capacity] = [text_layout::REFERENCES_AT, text_layout::CAPACITY_AT]
            .map(|field| self.header_field(text, field));
        let unshared = self.compare(IntCC::Equal, Int::In(references), Int::Known(1));
        let has_room = self.compare(IntCC::UnsignedLessThan, Int::In(total), Int::In(capacity));
        let in_place = |translator: &mut Self| {
            let bytes = translator.builder.ins().ireduce(types::I32, old_lengths);
            let end = translator.text_end(text, bytes);
            for (offset, word, _) in literal.iter().flat_map(|literal| words(literal.as_bytes(), 8)) {
                let word = translator.builder.ins().iconst(types::I64, word);
                translator.builder.ins().store(unaligned(), word, end, offset);
            }
            if literal.is_none() {
                let other = translator.text_pointer(right);
                let start = translator.text_start(other);
                let all = translator.builder.ins().load(types::I8X16, unaligned(), start, 0);
                translator.builder.ins().store(unaligned(), all, end, 0);
            }
            translator.builder.ins().store(flags, lengths, text, text_layout::BYTES_AT);
        };
        self.if_all(&[is_short, unshared, has_room], in_place, by_runtime);
    }
}
