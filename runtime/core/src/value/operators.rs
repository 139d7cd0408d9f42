//! The operator table, dispatched by type priority.

use super::{Scratch, Text, TextError, Value, strings};

macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[repr(u32)]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl $name {
            pub const ALL: &[$name] = &[$($name::$variant),*];
        }
    };
}

operators! {
    /// The first eight are AACS's operators, which also take two Floats. An operation that does not
    /// fit its operands gives Undefined.
    BinaryOp {
        Add,
        Subtract,
        Multiply,
        Divide,
        Less,
        Greater,
        Equal,
        NotEqual,
        /// Of two Numbers or two Floats, with the sign of the left.
        Remainder,
        /// A Number to a Number's power, which is not negative.
        Power,
        /// Both as text, whatever their types.
        Join,
        /// Whether the left comes first: by value for two Numbers, else as text by code point.
        Precedes,
    }
}

operators! {
    UnaryOp {
        Copy,
        /// A Number itself, and 0 for anything else.
        NumberOrZero,
        /// The Number that a value is or spells, else Undefined.
        ToNumber,
        ToText,
        /// A Float itself, else the decimal number that the value's text starts with, or 0.
        ToFloat,
        /// In code points, as text.
        Length,
        /// By code point, as text.
        Reverse,
    }
}

/// `slots[target] = slots[left] op slots[right]`, where any of the three may be the same.
#[inline(always)]
pub fn binary(
    op: BinaryOp,
    slots: &mut [Value],
    target: usize,
    left: usize,
    right: usize,
) -> Result<(), TextError> {
    let (a, b) = (&slots[left], &slots[right]);
    if op == BinaryOp::Join || (matches!(op, BinaryOp::Add | BinaryOp::Subtract) && has_text(a, b)) {
        return make_text(op, slots, target, left, right);
    }
    let result = evaluate(op, a, b);
    slots[target].set(result);
    Ok(())
}

#[inline]
fn has_text(a: &Value, b: &Value) -> bool {
    matches!(a, Value::Text(_)) || matches!(b, Value::Text(_))
}

/// The result of an operation that does not make a String.
#[inline(always)]
pub fn evaluate(op: BinaryOp, a: &Value, b: &Value) -> Value {
    match op {
        BinaryOp::Precedes => Value::from(match (a, b) {
            (Value::Number(a), Value::Number(b)) => a < b,
            _ => strings::precedes(a, b),
        }),
        _ if has_text(a, b) => test_text(op, a, b).map_or(Value::Undefined, Value::from),
        _ => without_text(op, a, b),
    }
}

fn make_text(
    op: BinaryOp,
    slots: &mut [Value],
    target: usize,
    left: usize,
    right: usize,
) -> Result<(), TextError> {
    let removing = op == BinaryOp::Subtract;
    if target == left
        && let Ok([target, right]) = slots.get_disjoint_mut([target, right])
    {
        return if removing { strings::remove(target, None, right) } else { strings::append(target, right) };
    }
    // Taking the target out lets it be changed while the operands are borrowed.
    let mut value = std::mem::take(&mut slots[target]);
    let other_left = (left != target).then(|| &slots[left]);
    let outcome = match (other_left, right == target) {
        (Some(left), true) if !removing => strings::prepend(&mut value, left),
        (_, reads_target) => {
            let copy = reads_target.then(|| value.clone());
            let right = copy.as_ref().unwrap_or(&slots[right]);
            match other_left {
                _ if removing => strings::remove(&mut value, other_left, right),
                Some(left) => strings::join(&mut value, left, right),
                None => strings::append(&mut value, right),
            }
        }
    };
    slots[target] = value;
    outcome
}

#[inline(never)]
fn test_text(op: BinaryOp, a: &Value, b: &Value) -> Option<bool> {
    Some(match op {
        BinaryOp::Multiply => strings::starts_with(a, b),
        BinaryOp::Divide => strings::ends_with(a, b),
        BinaryOp::Less => strings::length(a) < strings::length(b),
        BinaryOp::Greater => strings::length(a) > strings::length(b),
        BinaryOp::Equal => strings::same_text(a, b),
        BinaryOp::NotEqual => !strings::same_text(a, b),
        _ => return None,
    })
}

#[inline(always)]
fn without_text(op: BinaryOp, a: &Value, b: &Value) -> Value {
    use BinaryOp::*;
    use Value::{False, Float, Number, True, Undefined};
    let is_true = |value: &Value| matches!(value, True);
    match (a, b) {
        (Number(a), Number(b)) => op.on_numbers(*a, *b),
        (Float(a), Float(b)) => op.on_floats(*a, *b),
        (Undefined, Undefined) if matches!(op, Equal | NotEqual) => Value::from(op == Equal),
        (True | False, True | False) => match op {
            Add => Value::from(is_true(a) && is_true(b)),
            Subtract => Value::from(is_true(a) || is_true(b)),
            Multiply | NotEqual => Value::from(is_true(a) != is_true(b)),
            Equal => Value::from(is_true(a) == is_true(b)),
            _ => Undefined,
        },
        _ if matches!(op, Multiply | Divide | Remainder | Power) => Undefined,
        (Number(a), True | False) => op.on_numbers(*a, is_true(b).into()),
        (True | False, Number(b)) => op.on_numbers(is_true(a).into(), *b),
        _ => Undefined,
    }
}

#[inline(always)]
fn compare<T: PartialOrd>(op: BinaryOp, a: T, b: T) -> Value {
    Value::from(match op {
        BinaryOp::Less | BinaryOp::Precedes => a < b,
        BinaryOp::Greater => a > b,
        BinaryOp::Equal => a == b,
        BinaryOp::NotEqual => a != b,
        _ => return Value::Undefined,
    })
}

impl BinaryOp {
    #[inline(always)]
    pub fn on_floats(self, a: f64, b: f64) -> Value {
        Value::Float(match self {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            BinaryOp::Divide => a / b,
            BinaryOp::Remainder => a % b,
            _ => return compare(self, a, b),
        })
    }

    /// The row for two Numbers. `Join` is not in it, because it makes a String.
    #[inline(always)]
    pub fn on_numbers(self, a: i32, b: i32) -> Value {
        Value::Number(match self {
            BinaryOp::Add => a.wrapping_add(b),
            BinaryOp::Subtract => a.wrapping_sub(b),
            BinaryOp::Multiply => a.wrapping_mul(b),
            BinaryOp::Divide if b != 0 => a.wrapping_div(b),
            BinaryOp::Remainder if b != 0 => a.wrapping_rem(b),
            BinaryOp::Power if b >= 0 => a.wrapping_pow(b.unsigned_abs()),
            _ => return compare(self, a, b),
        })
    }
}

/// `slots[target] = op slots[operand]`, where the two may be the same.
#[inline(never)]
pub fn unary(op: UnaryOp, slots: &mut [Value], target: usize, operand: usize) -> Result<(), TextError> {
    evaluate_unary(op, &slots[operand]).map(|result| slots[target].set(result))
}

pub fn evaluate_unary(op: UnaryOp, value: &Value) -> Result<Value, TextError> {
    let scratch = &mut Scratch::default();
    Ok(match (op, value) {
        (UnaryOp::Copy, _)
        | (UnaryOp::NumberOrZero, Value::Number(_))
        | (UnaryOp::ToText, Value::Text(_))
        | (UnaryOp::ToFloat, Value::Float(_)) => value.clone(),
        (UnaryOp::NumberOrZero, _) => Value::Number(0),
        (UnaryOp::ToNumber, _) => value.as_number().map_or(Value::Undefined, Value::Number),
        (UnaryOp::ToText, _) => Value::Text(Text::new(value.as_text(scratch))?),
        (UnaryOp::ToFloat, _) => Value::Float(leading_number(value.as_text(scratch))),
        (UnaryOp::Length, _) => Value::Number(strings::length(value) as i32),
        (UnaryOp::Reverse, _) => {
            Value::Text(Text::new(&value.as_text(scratch).chars().rev().collect::<String>())?)
        }
    })
}

fn leading_number(text: &str) -> f64 {
    let text = text.trim_start();
    let digits_from = |start: usize| start + text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits_from(usize::from(text.starts_with(['-', '+'])));
    if text[end..].starts_with('.') {
        end = digits_from(end + 1);
    }
    text[..end].parse().unwrap_or(0.0)
}
