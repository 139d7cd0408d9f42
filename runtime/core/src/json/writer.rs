//! Writes JSON field by field, so that speech is not copied into a tree first, and with every character
//! escaped that could act on a terminal.

use std::borrow::Cow;

use crate::event::{Given, Item};
use crate::ids::ItemKind;
use crate::value::{Scratch, Value};
use crate::wording::json_string;

pub trait Json {
    fn write(&self, out: &mut String);
}

impl Json for str {
    fn write(&self, out: &mut String) {
        if self.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
            ["\"", self, "\""].into_iter().for_each(|part| out.push_str(part));
        } else {
            out.push_str(&json_string(self));
        }
    }
}

impl Json for Cow<'_, str> {
    fn write(&self, out: &mut String) {
        (**self).write(out);
    }
}

impl Json for bool {
    fn write(&self, out: &mut String) {
        out.push_str(if *self { "true" } else { "false" });
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Json for $integer {
            fn write(&self, out: &mut String) {
                out.push_str(itoa::Buffer::new().format(*self));
            }
        }
    )*};
}
integers!(u8 i32 u32 u64 usize);

impl<T: Json + ?Sized> Json for &T {
    fn write(&self, out: &mut String) {
        (**self).write(out);
    }
}

impl<T: Json> Json for Option<T> {
    fn write(&self, out: &mut String) {
        match self {
            Some(value) => value.write(out),
            None => out.push_str("null"),
        }
    }
}

impl<T: Json> Json for [T] {
    fn write(&self, out: &mut String) {
        out.push('[');
        for (place, element) in self.iter().enumerate() {
            out.push_str(if place == 0 { "" } else { "," });
            element.write(out);
        }
        out.push(']');
    }
}

impl Json for Given<'_> {
    fn write(&self, out: &mut String) {
        match self {
            Given::Absent => out.push_str("null"),
            Given::Text(text) => text.write(out),
            Given::Number(number) => number.write(out),
            Given::Boolean(truth) => truth.write(out),
        }
    }
}

impl Json for Value {
    fn write(&self, out: &mut String) {
        match self {
            Value::Text(text) => text.as_str().write(out),
            Value::Float(float) if !float.is_finite() => out.push_str("null"),
            _ => out.push_str(self.as_text(&mut Scratch::default())),
        }
    }
}

impl Json for Item<'_> {
    fn write(&self, out: &mut String) {
        Object::new(out).item(self).close();
    }
}

/// An object that is being written. It must be closed.
#[must_use]
pub struct Object<'a> {
    out: &'a mut String,
    is_empty: bool,
}

impl<'a> Object<'a> {
    pub fn new(out: &'a mut String) -> Self {
        out.push('{');
        Object { out, is_empty: true }
    }

    pub fn event(out: &'a mut String, name: &str) -> Self {
        Object::new(out).field("event", name)
    }

    fn key(&mut self, name: &str) {
        self.out.push_str(if std::mem::take(&mut self.is_empty) { "" } else { "," });
        name.write(self.out);
        self.out.push(':');
    }

    pub fn field(mut self, name: &str, value: impl Json) -> Self {
        self.key(name);
        value.write(self.out);
        self
    }

    pub fn nested<'n>(mut self, name: &str, fields: impl Iterator<Item = (&'n str, impl Json)>) -> Self {
        self.key(name);
        fields.fold(Object::new(self.out), |object, (name, value)| object.field(name, value)).close();
        self
    }

    pub fn item(self, item: &Item<'_>) -> Self {
        self.field("type", if item.kind == ItemKind::Evidence { "evidence" } else { "profile" })
            .field("name", item.name)
            .field("display", item.display)
            .field("description", item.description)
    }

    pub fn close(self) {
        self.out.push('}');
    }
}
