//! The items and colors of a saved solution, or of a part of one, in JSON or in the DIMACS solution format.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Colors, Entries, Entry, Items, rejection};
use crate::formats::labelled::Named;
use crate::formats::solution::{json, lines};
use crate::formats::source::Source;
use crate::formats::text::{self, quoted};
use crate::{Error, Label};

#[derive(Clone, Copy)]
pub(super) enum Form {
    Json,
    Dimacs,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Content {
    Classes(Vec<Vec<Named>>),
    Colors(BTreeMap<String, Several>),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Several {
    One(Label),
    Many(Vec<Label>),
}

impl Form {
    /// None for a table.
    pub fn of(source: &Source<'_>, items: &Items<'_>) -> Option<Self> {
        let start: Vec<u8> = source.head().iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(2).collect();
        let has_keyword = |line: &[u8]| match *text::words(line).take(3).collect::<Vec<_>>().as_slice() {
            [b"s", b"col" | b"sum", _] => !items.knows("col"),
            [b"l", _, _] => !items.knows("l"),
            _ => false,
        };
        match start.as_slice() {
            b"{\"" | b"{}" | b"[[" | b"[]" => Some(Self::Json),
            _ => source.head_lines().any(has_keyword).then_some(Self::Dimacs),
        }
    }
}

pub(super) fn read(
    mut source: Source<'_>,
    form: Form,
    items: &Items<'_>,
    colors: &Colors<'_>,
) -> Result<Entries, Error> {
    let (name, mut read) = (source.name().to_owned(), Entries::default());
    let entry = |labels: &[Label], color: Result<usize, String>, line: Option<u64>| {
        let labels: Vec<String> = labels.iter().map(Label::to_string).collect();
        let key = match (labels.len(), items.width()) {
            (1, 2) => Err("this colors vertices, and --edges needs the two ends of an edge".into()),
            (2, 1) => Err("this colors edges: give --edges".into()),
            _ => items.key(&labels),
        };
        key.and_then(|key| Ok(Entry { key, color: color?, line })).map_err(|cause| rejection(&name, line, cause))
    };
    if let Form::Json = form {
        let saved = json::Saved::read(&mut source)?;
        read.claim = saved.claim;
        match serde_json::from_str(saved.content.get()) {
            Ok(Content::Classes(classes)) => {
                for (place, item) in
                    classes.iter().enumerate().flat_map(|(place, class)| class.iter().map(move |item| (place, item)))
                {
                    read.entries.push(entry(item.labels(), colors.of_class(place, &saved.palette), None)?);
                }
            }
            Ok(Content::Colors(lists)) => {
                for (label, several) in lists {
                    for color in match several {
                        Several::One(color) => vec![color],
                        Several::Many(list) => list,
                    } {
                        read.entries.push(entry(&[Label::Text(label.clone())], colors.find(&color.to_string()), None)?);
                    }
                }
            }
            Err(_) => {
                return Err(
                    source.refusal("expected a `solution` that lists the color classes, or the color of each label")
                );
            }
        }
        return Ok(read);
    }
    let mut is_declared = false;
    while source.advance()? {
        if !text::is_data(source.line()) || source.words().next() == Some(b"c") {
            continue;
        }
        let words = lines::words(source.line(), &[]).map_err(|cause| source.error(cause))?;
        match (source.words().next().unwrap_or_default(), words.as_slice()) {
            (b"s", _) if is_declared => return Err(source.error("a second solution begins here")),
            (b"s", [.., value]) => (read.claim, is_declared) = (value.to_string().parse().ok(), true),
            (b"l", [_, labels @ .., color]) if (1..=2).contains(&labels.len()) => {
                read.entries.push(entry(labels, colors.find(&color.to_string()), Some(source.line_number()))?);
            }
            _ => {
                let form = if items.width() == 1 { "`l VERTEX COLOR`" } else { "`l FROM TO COLOR`" };
                return Err(source.error(format!("expected {form}: found {}", quoted(source.line()))));
            }
        }
    }
    Ok(read)
}
