//! A JSON file in memory, whose values are parsed one level at a time. That keeps numbers as they are written, gives
//! each value a line, and needs no recursion, however deep the file is nested.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::io::Read;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::Error;
use crate::formats::encoding::decoded_markup;
use crate::formats::source::Source;
use crate::formats::text::{Lines, quoted};

/// The longest file, in bytes.
const LONGEST_FILE: u64 = 1 << 31;

pub(super) struct Json<'a> {
    pub source: Source<'a>,
    text: String,
    /// The last place in the text whose line was asked for, and that line.
    counted: Cell<(usize, u64)>,
}

/// The members of an object, in order. A key may come more than once.
pub(super) struct Object<'j>(pub Vec<(String, &'j RawValue)>);

impl<'j> Object<'j> {
    /// None if the value is no object.
    pub fn of(value: &'j RawValue) -> Option<Self> {
        let mut parser = serde_json::Deserializer::from_str(value.get());
        value.get().starts_with('{').then(|| parser.deserialize_map(Self(Vec::new())).ok()).flatten()
    }

    /// The members with any of these keys.
    pub fn all(&self, keys: &[&str]) -> impl Iterator<Item = &'j RawValue> {
        self.0.iter().filter(|(key, _)| keys.contains(&key.as_str())).map(|&(_, value)| value)
    }

    pub fn get(&self, key: &str) -> Option<&'j RawValue> {
        self.all(&[key]).next()
    }
}

impl<'j> Visitor<'j> for Object<'j> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'j>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

/// None if the value is no list.
pub(super) fn list(value: &RawValue) -> Option<Vec<&RawValue>> {
    value.get().starts_with('[').then(|| serde_json::from_str(value.get()).ok()).flatten()
}

/// A string's content, or a number, `true` or `false` as it is written.
pub(super) fn scalar(value: &RawValue) -> Option<Cow<'_, str>> {
    match value.get().as_bytes() {
        [b'"', ..] => serde_json::from_str::<String>(value.get()).ok().map(Cow::Owned),
        [b'[' | b'{' | b'n', ..] => None,
        _ => Some(value.get().into()),
    }
}

/// A [`scalar`], or a list, which is what networkx makes of a tuple. That is written as Python prints it: `(0, 1)`.
pub(super) fn id(value: &RawValue) -> Option<Cow<'_, str>> {
    fn printed(value: &Value) -> String {
        match value {
            Value::Array(items) if items.len() == 1 => format!("({},)", printed(&items[0])),
            Value::Array(items) => format!("({})", items.iter().map(printed).collect::<Vec<_>>().join(", ")),
            Value::String(text) => format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'")),
            other => other.to_string(),
        }
    }
    // The parser refuses deep nesting, which bounds the recursion.
    scalar(value)
        .or_else(|| serde_json::from_str(value.get()).ok().filter(Value::is_array).map(|id| printed(&id).into()))
}

impl<'a> Json<'a> {
    pub fn read(mut source: Source<'a>) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        (&mut source).take(LONGEST_FILE + 1).read_to_end(&mut bytes).map_err(|cause| source.unreadable(cause))?;
        if bytes.len() as u64 > LONGEST_FILE {
            return Err(source.refusal(format!("the JSON is longer than the limit of {LONGEST_FILE} bytes")));
        }
        Ok(Self { source, text: decoded_markup(bytes), counted: Cell::new((0, 1)) })
    }

    /// The outermost values: one, or one on each line.
    pub fn documents(&self) -> Result<Vec<&RawValue>, Error> {
        serde_json::Deserializer::from_str(&self.text).into_iter().collect::<Result<_, _>>().map_err(|cause| {
            let line = self.text.split('\n').nth(cause.line().saturating_sub(1)).unwrap_or_default();
            let rest = line.as_bytes().get(cause.column().saturating_sub(1)..).unwrap_or_default();
            let fault = match rest {
                _ if rest.starts_with(b"NaN") || rest.starts_with(b"Infinity") => {
                    "JSON has no `NaN` or `Infinity`: write `null` in its place"
                }
                [b'\'' | b'0'..=b'9' | b'(', ..] if cause.is_syntax() => {
                    "this is not JSON, which Python writes with `json.dump`"
                }
                _ => "the JSON is damaged or cut short",
            };
            self.source.error_at(cause.line() as u64, format!("{fault}: {cause}"))
        })
    }

    /// The line where a value of this file starts. This is quick for values that are asked for in their order.
    pub fn line(&self, value: &RawValue) -> u64 {
        let start = value.get().as_ptr().addr() - self.text.as_ptr().addr();
        let (earlier, line) = Some(self.counted.get()).filter(|&(earlier, _)| earlier <= start).unwrap_or((0, 1));
        let line = line + Lines(&self.text.as_bytes()[earlier..=start]).count() as u64 - 1;
        self.counted.set((start, line));
        line
    }

    pub fn error(&self, value: &RawValue, cause: impl ToString) -> Error {
        self.source.error_at(self.line(value), cause)
    }

    pub fn expected(&self, what: &str, found: &RawValue) -> Error {
        self.error(found, format!("expected {what}: found {}", quoted(found.get())))
    }
}
