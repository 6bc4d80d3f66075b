//! Whether `NA`, `None` or the like is a missing value or a name. Either reading gets a warning.

use crate::ReadOptions;
use crate::formats::table::MISSING;
use crate::formats::text::{self, quoted};
use crate::graph::Namer;

/// What the other labels say of such a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    /// They are all numbers, or the word is one that only programs write, such as `#N/A`.
    NoName,
    /// It is how a program writes a gap, and they look different.
    Unlike,
    /// It could be one of them: `NA` among other codes, or `none` among other words.
    Like,
}

fn likeness(word: &str, namer: &Namer) -> Likeness {
    let mut others = namer.names().filter(|name| !MISSING.contains(name));
    let is_code = |name: &str| (2..=3).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_uppercase());
    match word {
        _ if word.contains(['/', '<', '\\']) || others.clone().all(|name| text::real(name.as_bytes()).is_some()) => {
            Likeness::NoName
        }
        "NA" if others.any(is_code) => Likeness::Like,
        "NA" | "NaN" | "NULL" => Likeness::Unlike,
        _ => Likeness::Like,
    }
}

/// The tickets that stand for nothing. `is_gap` judges each candidate, unless the user has named the word.
pub(super) fn tickets(
    namer: &mut Namer,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
    is_gap: impl Fn(u32, Likeness) -> bool,
) -> Vec<u32> {
    if let Some(word) = &options.missing {
        return vec![namer.ticket(word)];
    }
    let mut judge = |word: &str| {
        let (ticket, likeness) = (namer.find(word)?, likeness(word, namer));
        let is_gap = likeness == Likeness::NoName || is_gap(ticket, likeness);
        warnings.push(match is_gap {
            true => format!("took {} for an empty cell: --missing '' reads it as a name", quoted(word)),
            false => format!("took {} for a name: --missing '{word}' reads it as an empty cell", quoted(word)),
        });
        is_gap.then_some(ticket)
    };
    MISSING.into_iter().filter_map(&mut judge).collect()
}
