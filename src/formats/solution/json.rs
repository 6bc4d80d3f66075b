//! A solution in JSON: our object, its `solution` alone, or an object from labels to colors.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::entries::{Entries, label};
use super::{FORMAT_VERSION, Stored};
use crate::formats::coloring::Colors;
use crate::formats::source::Source;
use crate::{Error, Label, Value};

#[derive(Deserialize)]
#[serde(untagged)]
enum Content {
    Vertices(Vec<Label>),
    Classes(Vec<Vec<Label>>),
    Colors(BTreeMap<String, Label>),
}

#[derive(Deserialize)]
struct Document<'a> {
    #[serde(default)]
    format_version: u32,
    #[serde(borrow)]
    value: Option<&'a RawValue>,
    #[serde(borrow)]
    solution: Option<&'a RawValue>,
    #[serde(borrow)]
    palette: Option<&'a RawValue>,
}

/// A JSON file that holds a solution.
pub(in crate::formats) struct Saved {
    /// The `solution` of our object, or else the whole file.
    pub content: Box<RawValue>,
    is_ours: bool,
    pub claim: Option<Value>,
    pub palette: Vec<String>,
}

impl Saved {
    pub fn read(source: &mut Source<'_>) -> Result<Self, Error> {
        let whole: Box<RawValue> = serde_json::from_reader(&mut *source).map_err(|cause| match cause.is_io() {
            true => source.unreadable(cause.into()),
            false => source.error_at(cause.line() as u64, format!("the JSON is damaged or cut short: {cause}")),
        })?;
        let document =
            whole.get().starts_with('{').then(|| serde_json::from_str::<Document>(whole.get()).ok()).flatten();
        match document {
            Some(document) if document.format_version > FORMAT_VERSION => {
                Err(source.refusal("a newer version of chromaclique wrote this file"))
            }
            Some(Document { solution: Some(solution), value, palette, .. }) if solution.get().starts_with('[') => {
                Ok(Self {
                    content: solution.to_owned(),
                    is_ours: true,
                    claim: value.and_then(|value| value.get().parse().ok()),
                    palette: palette.and_then(|names| serde_json::from_str(names.get()).ok()).unwrap_or_default(),
                })
            }
            _ => Ok(Self { content: whole, is_ours: false, claim: None, palette: Vec::new() }),
        }
    }
}

pub(super) fn read(mut source: Source<'_>, mut entries: Entries<'_>) -> Result<Stored, Error> {
    let (problem, input, saved) = (entries.problem, entries.input, Saved::read(&mut source)?);
    let content = serde_json::from_str(saved.content.get());
    let one = Label::Number(1);
    match (content, problem.is_coloring()) {
        (Ok(Content::Vertices(labels)), false) => {
            labels.iter().try_for_each(|label| entries.add(label, one.clone(), None))?
        }
        (Ok(Content::Vertices(colors)), true)
            if colors.is_empty() || !saved.is_ours && colors.len() == input.labels().len() =>
        {
            colors.into_iter().enumerate().for_each(|(vertex, color)| entries.add_vertex(vertex, color));
        }
        (Ok(Content::Classes(classes)), true) => {
            let colors = Colors::new(entries.constraints);
            for (place, class) in classes.iter().enumerate().filter(|(_, class)| !class.is_empty()) {
                let color = match entries.constraints.is_empty() {
                    true => place,
                    false => colors.of_class(place, &saved.palette).map_err(|cause| entries.rejection(None, cause))?,
                };
                let color = label(&entries.constraints.color_name(color));
                class.iter().try_for_each(|label| entries.add(label, color.clone(), None))?;
            }
        }
        (Ok(Content::Colors(colors)), true) => {
            colors.into_iter().try_for_each(|(name, color)| entries.add(&label(&name), color, None))?
        }
        (Err(_), true) if saved.content.get().starts_with("[[[") => {
            return Err(source.refusal("this colors edges: give --edges"));
        }
        (_, true) => {
            return Err(source.refusal("expected a `solution` that lists the color classes, each as its labels"));
        }
        (_, false) => return Err(source.refusal("expected a `solution` that lists labels")),
    }
    Ok(Stored { readings: vec![entries.finish()?], claim: saved.claim })
}
