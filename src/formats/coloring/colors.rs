//! Finds the colors that a file names: by the palette's names, or by their numbers from 1.

use std::collections::HashMap;

use crate::Constraints;
use crate::formats::spelling::normal;
use crate::formats::table::cell_list::entries;
use crate::formats::text::{self, counted, listed, quoted};

/// What separates the colors in one cell, in the order in which they are tried.
const SEPARATORS: [&str; 6] = ["\n", ";", "|", ",", "/", " "];

pub(crate) struct Colors<'a> {
    constraints: &'a Constraints,
    by_name: HashMap<String, usize>,
    /// None for a name that several have, apart from their letter case.
    by_lower_case: HashMap<String, Option<usize>>,
    /// A number is no place in a palette that has numbers for names.
    takes_numbers: bool,
}

impl<'a> Colors<'a> {
    pub fn new(constraints: &'a Constraints) -> Self {
        let by_name: HashMap<String, usize> =
            constraints.palette.iter().map(|name| normal(name).into()).zip(0..).collect();
        let mut by_lower_case = HashMap::new();
        for (name, &color) in &by_name {
            by_lower_case.entry(name.to_lowercase()).and_modify(|only| *only = None).or_insert(Some(color));
        }
        let takes_numbers = by_name.keys().all(|name| text::whole(name.as_bytes()).is_none());
        Self { constraints, by_name, by_lower_case, takes_numbers }
    }

    /// Whether a word is a color in any run with this palette, even if this one has fewer.
    pub fn is_color(&self, word: &str) -> bool {
        self.place(word).is_some()
    }

    /// The same for a cell that may list several.
    pub fn has_color(&self, cell: &str) -> bool {
        self.is_color(cell) || self.list(cell).is_ok_and(|colors| !colors.is_empty())
    }

    fn place(&self, word: &str) -> Option<usize> {
        let word = normal(word);
        let named = self.by_name.get(&*word).copied().or_else(|| *self.by_lower_case.get(&word.to_lowercase())?);
        named.or_else(|| {
            usize::try_from(text::whole(word.as_bytes()).filter(|_| self.takes_numbers)?).ok()?.checked_sub(1)
        })
    }

    pub fn find(&self, word: &str) -> Result<usize, String> {
        let palette = &self.constraints.palette;
        let color = self.place(word).ok_or_else(|| match palette.is_empty() {
            true => format!("a color is a number from 1, unless --palette gives names: found {}", quoted(word)),
            false => format!("the palette has no color {}: it has {}", quoted(word), listed(palette)),
        })?;
        self.check(color).map_err(|limit| format!("the color {} is beyond {limit}", quoted(word)))
    }

    /// The color of the class at this place of a saved solution, whose own palette may be in another order.
    pub fn of_class(&self, place: usize, saved_palette: &[String]) -> Result<usize, String> {
        match saved_palette.get(place).filter(|_| !self.by_name.is_empty()) {
            Some(name) => self.find(name),
            None => self.check(place).map_err(|limit| format!("class {} is beyond {limit}", place + 1)),
        }
    }

    fn check(&self, color: usize) -> Result<usize, String> {
        match self.constraints.color_count() {
            Some(count) if color >= count => Err(format!("the {} that may be used", counted(count, "color", "colors"))),
            None if color >= Constraints::MAX_COLORS => Err(format!("the limit of {}", Constraints::MAX_COLORS)),
            _ => Ok(color),
        }
    }

    /// The colors of a cell: one, several with a separator between them, or a range such as `3-7`.
    pub fn list(&self, cell: &str) -> Result<Vec<usize>, String> {
        let (mut colors, cell) = (Vec::new(), cell.trim());
        self.add(cell, &SEPARATORS, &mut colors).map(|()| colors)
    }

    fn add(&self, piece: &str, separators: &[&str], colors: &mut Vec<usize>) -> Result<(), String> {
        if self.is_color(piece) {
            return self.find(piece).map(|color| colors.push(color));
        }
        let ends = ["..", "-", "–"].into_iter().filter_map(|mark| piece.split_once(mark));
        if let Some((first, last)) = ends.into_iter().find(|(a, b)| self.is_color(a.trim()) && self.is_color(b.trim()))
        {
            let range = self.find(first.trim())?..=self.find(last.trim())?;
            if range.is_empty() {
                return Err(format!("the range {} ends before it begins", quoted(piece)));
            }
            colors.extend(range);
            return crate::graph::Builder::admit_listed(colors.len());
        }
        let is_bracketed = piece.starts_with(['[', '{']) && piece.ends_with([']', '}']);
        let Some(place) = separators.iter().position(|separator| piece.contains(separator) || is_bracketed) else {
            return self.find(piece).map(drop);
        };
        let mut parts = entries(piece, Some(separators[place]));
        // A misspelled name is reported whole, and not by its first word.
        let may_be_name = place > 3 && !is_bracketed && !self.by_name.is_empty();
        if may_be_name && !parts.clone().next().is_some_and(|first| self.has_color(first)) {
            return self.find(piece).map(drop);
        }
        parts.try_for_each(|part| self.add(part, &separators[place + 1..], colors))
    }
}
