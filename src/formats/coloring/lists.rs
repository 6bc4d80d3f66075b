//! The files of `--fixed`, `--allowed` and `--forbidden`, and the ways in which they can contradict each other.

use std::collections::{BTreeMap, HashSet};

use super::{Colors, Entries, Items, read_entries};
use crate::formats::source::Source;
use crate::{Constraints, Error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum List {
    Fixed,
    Allowed,
    Forbidden,
}

/// The pairs of an item and a color in one file, each with its first line.
#[derive(Default)]
struct Pairs {
    file: String,
    lines: BTreeMap<(usize, usize), Option<u64>>,
}

pub(crate) struct Lists<'a> {
    items: &'a Items<'a>,
    /// Has the colors.
    constraints: &'a Constraints,
    /// In the order of [`List`].
    pairs: [Pairs; 3],
    pub warnings: Vec<String>,
}

impl Pairs {
    fn of(&self, item: usize) -> impl Iterator<Item = (usize, Option<u64>)> + Clone {
        self.lines.range((item, 0)..(item + 1, 0)).map(|(&(_, color), &line)| (color, line))
    }

    /// For example: allowed.csv, lines 2 and 5.
    fn place(&self, lines: impl IntoIterator<Item = Option<u64>>) -> String {
        const SHOWN: usize = 8;
        let mut lines: Vec<u64> = lines.into_iter().flatten().collect();
        lines.sort_unstable();
        lines.dedup();
        let shown: Vec<String> = lines.iter().take(SHOWN).map(u64::to_string).collect();
        match shown.as_slice() {
            [] => self.file.clone(),
            [only] => format!("{}, line {only}", self.file),
            _ if lines.len() > SHOWN => {
                format!("{}, lines {} and {} more", self.file, shown.join(", "), lines.len() - SHOWN)
            }
            [others @ .., last] => format!("{}, lines {} and {last}", self.file, others.join(", ")),
        }
    }
}

impl<'a> Lists<'a> {
    pub fn new(items: &'a Items<'a>, constraints: &'a Constraints) -> Self {
        Self { items, constraints, pairs: Default::default(), warnings: Vec::new() }
    }

    pub fn read(&mut self, list: List, source: Source<'_>) -> Result<(), Error> {
        let mut pairs = Pairs { file: source.name().to_owned(), ..Pairs::default() };
        let read = read_entries(source, self.items, &Colors::new(self.constraints)).map_err(|error| match error {
            Error::InvalidSolution(fault) => Error::Usage(fault),
            other => other,
        })?;
        self.warnings.extend(read.warnings.iter().cloned());
        self.warnings.extend(read.entries.is_empty().then(|| format!("{} lists no color", pairs.file)));
        if list == List::Fixed {
            self.fix(&read, &mut pairs)?;
        } else {
            self.add(&read, &mut pairs);
        }
        if list == List::Allowed {
            self.judge_blanks(&read, &pairs)?;
        }
        self.pairs[list as usize] = pairs;
        Ok(())
    }

    /// A row that only repeats another does no harm.
    fn fix(&self, read: &Entries, pairs: &mut Pairs) -> Result<(), Error> {
        let chosen = || read.entries.iter().zip(self.items.in_turn(&read.entries, &[]));
        pairs.lines.extend(chosen().filter_map(|(entry, item)| Some(((item?, entry.color), entry.line))));
        for (entry, _) in chosen().filter(|(_, item)| item.is_none()) {
            let mut items = [entry.key, [entry.key[1], entry.key[0]]].map(|key| self.items.named(key)).concat();
            items.sort_unstable();
            items.dedup();
            let earlier: Vec<_> = items.iter().flat_map(|&item| pairs.of(item)).collect();
            if earlier.iter().all(|&(color, _)| color != entry.color) {
                let (item, color) = (self.items.describe_key(entry.key), self.color(entry.color));
                let place = pairs.place(earlier.iter().map(|&(_, line)| line));
                let cause = match earlier.as_slice() {
                    &[(other, _)] => format!("{item} is fixed to {color}, and also to {} ({place})", self.color(other)),
                    _ => format!(
                        "{item} is fixed to {color}, and its {} parallel edges are all fixed ({place})",
                        items.len()
                    ),
                };
                return Err(Error::input(&pairs.file, entry.line, cause));
            }
        }
        Ok(())
    }

    /// A row counts for all the parallel edges in its own direction.
    fn add(&mut self, read: &Entries, pairs: &mut Pairs) {
        for entry in &read.entries {
            for item in self.items.named(entry.key) {
                pairs.lines.entry((item, entry.color)).or_insert(entry.line);
            }
        }
        let is_left_out =
            |&back: &[usize; 2]| self.items.along(&back).first().is_some_and(|&item| pairs.of(item).next().is_none());
        if let Some(back) = read.entries.iter().map(|entry| [entry.key[1], entry.key[0]]).find(is_left_out) {
            let (file, edge) = (&pairs.file, self.items.describe_key(back));
            self.warnings
                .push(format!("in {file}, a row counts only for its own direction: {edge} needs a row of its own"));
        }
    }

    /// An item without any allowed color is free, unless a grid has ruled out each.
    fn judge_blanks(&mut self, read: &Entries, pairs: &Pairs) -> Result<(), Error> {
        let is_unlisted = |&&(key, _): &&([usize; 2], u64)| pairs.of(self.items.named(key)[0]).next().is_none();
        let Some(&(key, line)) = read.blank.iter().find(is_unlisted) else { return Ok(()) };
        let (file, item) = (&pairs.file, self.items.describe_key(key));
        if read.is_grid {
            return Err(Error::input(file, Some(line), format!("no color is allowed for {item}")));
        }
        self.warnings
            .push(format!("in {file}, line {line} has no color, so {item} may have any, as may others without one"));
        Ok(())
    }

    fn color(&self, color: usize) -> String {
        format!("color {}", crate::Label::Text(self.constraints.color_name(color)).word())
    }

    /// The fixed, the allowed and the forbidden pairs, unless they leave an item without a color.
    pub fn finish(&self) -> Result<[Vec<(usize, usize)>; 3], Error> {
        let [fixed, allowed, forbidden] = &self.pairs;
        for (&(item, color), &line) in &fixed.lines {
            let fault = match forbidden.lines.get(&(item, color)) {
                Some(&other) => format!("is forbidden to it ({})", forbidden.place([other])),
                None if allowed.of(item).next().is_none() || allowed.lines.contains_key(&(item, color)) => continue,
                None => {
                    format!("is not among those allowed ({})", allowed.place(allowed.of(item).map(|(_, line)| line)))
                }
            };
            let cause = format!("{} is fixed to {}, which {fault}", self.items.describe(item), self.color(color));
            return Err(Error::input(&fixed.file, line, cause));
        }
        let mut seen = HashSet::new();
        for (&(item, _), &line) in forbidden.lines.iter().filter(|&(&(item, _), _)| seen.insert(item)) {
            let is_forbidden = |(color, _)| forbidden.lines.contains_key(&(item, color));
            let (name, place) =
                (|| self.items.describe(item), || forbidden.place(forbidden.of(item).map(|(_, line)| line)));
            if allowed.of(item).next().is_some() && allowed.of(item).all(is_forbidden) {
                let own = allowed.place(allowed.of(item).map(|(_, line)| line));
                return Err(Error::Usage(format!(
                    "each color that is allowed for {} ({own}) is forbidden too ({})",
                    name(),
                    place()
                )));
            } else if Some(forbidden.of(item).count()) == self.constraints.color_count() {
                return Err(Error::input(
                    &forbidden.file,
                    line,
                    format!("every color is forbidden to {} ({})", name(), place()),
                ));
            }
        }
        Ok(self.pairs.each_ref().map(|pairs| pairs.lines.keys().copied().collect()))
    }
}
