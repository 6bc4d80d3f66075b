//! Tables that list every pair with a score or a yes or no beside it, and full matrices of scores. Read plainly, their
//! graph is complete, and what the user means is the pairs that pass some test.

use crate::formats::table::{Column, Kind, Table, heading, truth};
use crate::formats::text;
use crate::{Error, Graph, ReadOptions};

/// A smaller graph may well be complete and have weights, unless some of those are zero or negative.
const SURELY_SCORED: usize = 8;
/// A graph with this share of all pairs gets a warning. Ties and gaps keep a table of scores from having all.
const NEARLY_ALL: f64 = 0.9;
const SCORES: &str = "kinship pihat r r2 corr correlation distance dist similarity score";

pub(super) struct Scores {
    /// What holds them, for a message.
    pub place: String,
    /// A test that fits them.
    pub test: String,
    /// Whether some are zero, negative or a no.
    pub has_no: bool,
    pub are_flags: bool,
}

/// A test of `subject` that about half of these numbers pass, or those that are not zero.
pub(super) fn example(subject: &str, mut numbers: Vec<f64>) -> String {
    numbers.sort_by(f64::total_cmp);
    let middle = numbers.get(numbers.len().saturating_sub(1) / 2).filter(|_| numbers[0] != 0.0).copied().unwrap_or(0.0);
    format!("{subject}>{}", format!("{middle:.1e}").parse().unwrap_or(middle))
}

impl Scores {
    /// The likeliest column, among those that vary.
    pub fn find(table: &Table<'_>, columns: &[Column], ends: [usize; 2]) -> Option<Self> {
        let may_be = |&index: &usize| {
            let column = &columns[index];
            let is_named = heading::names_ids(table.heading(index)) || column.counts_rows;
            !ends.contains(&index)
                && !is_named
                && column.distinct() > 1
                && (column.kind < Kind::Text || column.distinct() <= 3)
        };
        let rank = |&index: &usize| {
            (
                heading::is_among(table.heading(index), SCORES),
                columns[index].kind == Kind::Flags,
                columns[index].kind < Kind::Text,
            )
        };
        let index = (0..columns.len()).filter(may_be).max_by_key(rank)?;
        let (column, subject, cells) =
            (&columns[index], table.typed(index), table.ahead.iter().map(|row| row.get(index)));
        let test = match column.kind {
            Kind::Flags | Kind::Text => {
                let yes = cells.clone().find(|cell| truth(cell) == Some(true)).map(text::decoded);
                format!("{subject}={}", yes.unwrap_or("WORD".into()))
            }
            _ => example(&subject, cells.filter_map(text::real).collect()),
        };
        // A weight of 0 has a warning of its own.
        let is_weight = heading::is_alike(table.heading(index), b"weight")
            || table.header.is_none() && index == 2 && column.is_numeric;
        let place = format!("column {}", table.shown(index));
        Some(Self { place, test, has_no: column.has_no, are_flags: column.kind == Kind::Flags && !is_weight })
    }

    /// Refuses a complete graph, unless it is small or the user has said how to read the table, and else warns.
    pub fn judge(self, table: &mut Table<'_>, graph: &Graph, options: &ReadOptions) -> Result<(), Error> {
        let (order, edges) = (graph.vertex_count(), graph.edge_count());
        let pairs = (order * order.saturating_sub(1) / 2) as u64;
        let cure = format!("say which are edges with a test such as --edge-if '{}'", self.test);
        if order > 3 && edges as f64 >= NEARLY_ALL * pairs as f64 {
            let (nearly, place) = if edges < pairs { ("nearly ", self.place) } else { ("", self.place) };
            let cause = format!("{nearly}every pair has a value in {place}, so the graph is {nearly}complete: {cure}");
            let is_open = options.columns.is_empty() && options.format.is_none();
            if edges == pairs && is_open && (order >= SURELY_SCORED || self.has_no) {
                return Err(table.refusal(cause));
            }
            table.warnings.push(cause);
        } else if self.are_flags {
            table.warnings.push(format!("took each row for an edge, also where {} says no: {cure}", self.place));
        }
        Ok(())
    }
}
