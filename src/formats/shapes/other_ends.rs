//! Whether two other columns than the first hold the ends of the edges.
//!
//! Two columns of ends share their labels. So if the first two share none, or the first only numbers the rows, and two
//! others look like ends, those are probably meant. They are taken if their headings agree, as `exam_a` and `exam_b`
//! do, and if the first two would give a graph that nobody needs a search for. Otherwise the user has to choose.

use super::ends;
use crate::formats::table::cell_list::{CellList, entries};
use crate::formats::table::{Column, Kind, Table, heading};
use crate::{Error, ReadOptions};

/// Two columns hold the same kind of thing if they share this much of their labels.
const SHARED: f64 = 0.3;
/// The columns among which the ends are sought.
const SEARCHED: usize = 24;
/// Fewer rows show nothing about numbers, which may agree by chance.
const TELLING_ROWS: usize = 5;

struct Search<'t, 'a> {
    table: &'t Table<'a>,
    columns: &'t [Column],
    /// The first two columns.
    plain: [usize; 2],
}

/// Returns the ends, and perhaps a warning.
pub(super) fn choose(
    table: &Table<'_>,
    columns: &[Column],
    options: &ReadOptions,
) -> Result<([usize; 2], Option<String>), Error> {
    let search = Search { table, columns, plain: ends::plain(table, columns) };
    let (plain @ [a, b], twins) = (search.plain, ends::twins(table));
    if search.others().next().is_none() || table.ahead.len() < 3 || twins.contains(&plain) && !search.is_apart() {
        return Ok((plain, None));
    }
    if let Some((owner, list)) = search.neighbors_in_cells() {
        let flags = format!("--columns {} {}", table.typed_all(&[owner, list.column]), list.flag());
        let refusal = table.error(&list.example, format!("{}: give {flags}", list.described(table)));
        return if options.split.is_some() { Ok(([owner, list.column], None)) } else { Err(refusal) };
    }
    let twin = twins.into_iter().find(|&pair| search.are_alike(pair, true));
    if let Some(twin) = twin.filter(|twin| search.is_trivial() && (twin[0] <= b || search.is_apart())) {
        return Ok((twin, None));
    }
    let mut all = (a..columns.len().min(SEARCHED)).flat_map(|y| (a..y).map(move |x| [x, y]));
    if let Some(pair @ [x, y]) =
        twin.or_else(|| all.find(|&pair| search.are_alike(pair, false))).filter(|_| search.is_apart())
    {
        let [a_shown, b_shown, x_shown, y_shown] = [a, b, x, y].map(|column| table.shown(column));
        let cause = format!("columns {a_shown} and {b_shown} share no label, and columns {x_shown} and {y_shown} do");
        let may_be_meant = !search.is_trivial() && x > b && (twin.is_none() || columns[x].kind == Kind::Whole);
        let doubt = search.doubt(&cause, pair);
        return if may_be_meant { Ok((plain, Some(doubt))) } else { Err(table.refusal(doubt)) };
    }
    search.row_numbers().or_else(|| search.two_names()).map_or(Ok((plain, None)), |doubt| Err(table.refusal(doubt)))
}

impl Search<'_, '_> {
    /// The columns after the first two that hold anything.
    fn others(&self) -> impl Iterator<Item = usize> + Clone {
        (self.plain[1] + 1..self.columns.len().min(SEARCHED)).filter(|&column| self.columns[column].kind != Kind::Empty)
    }

    fn is_apart(&self) -> bool {
        self.columns[self.plain[0]].overlap(&self.columns[self.plain[1]]) == 0.0
    }

    /// Whether the first two columns would give only stars or single edges.
    fn is_trivial(&self) -> bool {
        let [a, b] = self.plain;
        let (first, second) = (&self.columns[a], &self.columns[b]);
        let names_rows = first.is_key() && (first.counts_rows || heading::names_ids(self.table.heading(a)));
        let are_stars = first.is_key() || first.distinct() == 1 || second.distinct() == 1;
        names_rows || self.is_apart() && (are_stars || self.table.variation(a, b) == Some(0.0))
    }

    /// Whether two columns look like the ends of edges. Numbers overlap anyway, so unless the headings are twins they
    /// must also be of like size, and differ in nearly every row.
    fn are_alike(&self, [x, y]: [usize; 2], are_twins: bool) -> bool {
        let (table, first, second) = (self.table, &self.columns[x], &self.columns[y]);
        let largest = |column: usize| table.ahead.iter().filter_map(|row| row.real(column)).fold(0.0, f64::max);
        let are_ids = || {
            // In the head of a sorted file the first ends are still small.
            let is_like_size = largest(x) / 2.0 <= largest(y) && (largest(y) / 2.0 <= largest(x) || !table.is_whole);
            let loops = table.ahead.iter().filter(|row| row.get(x) == row.get(y)).count();
            table.ahead.len() >= TELLING_ROWS && is_like_size && loops <= table.ahead.len() / 50
        };
        let is_shared = first.overlap(second) >= if table.is_whole { SHARED } else { f64::MIN_POSITIVE };
        let are_weights = || [x, y].iter().any(|&column| heading::names_weights(table.heading(column)));
        match (first.kind, second.kind) {
            _ if !is_shared || first.distinct().max(second.distinct()) < 3 - usize::from(are_twins) => false,
            (Kind::Text, Kind::Text) => true,
            (Kind::Whole, Kind::Whole) => !are_weights() && (are_twins || are_ids()),
            // One odd label changes the kind of a column.
            (one, other) => are_twins && one != other && one.min(other) == Kind::Whole && !are_weights(),
        }
    }

    /// One of the first two columns, and a later one whose cells list its labels.
    fn neighbors_in_cells(&self) -> Option<(usize, CellList)> {
        let lists = |owner: usize, column: usize| {
            let list = CellList::find(self.table, column, Some(owner))?;
            let is_owner = |entry: &str| self.columns[owner].contains(entry.as_bytes());
            let has_owner = entries(&list.example.label(column), Some(list.separator)).any(is_owner);
            has_owner.then_some((owner, list))
        };
        let has_no_pair = self.is_apart() || self.columns[self.plain[0]].counts_rows;
        let texts = self.others().filter(|&column| has_no_pair && self.columns[column].kind == Kind::Text);
        let mut owners = self.plain.into_iter().filter(|&owner| self.columns[owner].is_key());
        // Row numbers would pass for the labels of any graph whose vertices are numbers.
        let mut owners =
            [owners.clone().find(|&owner| !self.columns[owner].counts_rows), owners.next_back()].into_iter().flatten();
        owners.find_map(|owner| texts.clone().find_map(|column| lists(owner, column)))
    }

    /// A doubt, if the first column counts the rows and the next two look like ends.
    fn row_numbers(&self) -> Option<String> {
        let ([a, b], c) = (self.plain, self.others().next()?);
        let is_index = self.columns[a].counts_rows && !self.columns[b].is_key() && self.are_alike([b, c], false);
        is_index.then(|| self.doubt(&format!("column {} seems only to number the rows", self.table.shown(a)), [b, c]))
    }

    /// A doubt, if the first two columns are a code and its name: each goes with just one of the other, many times.
    fn two_names(&self) -> Option<String> {
        let (table, [a, b]) = (self.table, self.plain);
        let repeats = 4 * self.columns[a].distinct() <= 3 * self.columns[a].filled;
        if !self.is_apart() || !repeats || table.variation(a, b) != Some(0.0) || table.variation(b, a) != Some(0.0) {
            return None;
        }
        let varies =
            |&column: &usize| self.columns[column].kind == Kind::Text && table.variation(a, column) > Some(0.0);
        let partner = self.others().find(varies).or(self.others().next())?;
        let groups = format!("--group-by {} --columns {}", table.typed(a), table.typed(partner));
        let cause = format!("columns {} and {} name one thing", table.shown(a), table.shown(b));
        Some(format!("{}; for memberships give {groups}", self.doubt(&cause, [a, partner])))
    }

    fn doubt(&self, cause: &str, better: [usize; 2]) -> String {
        let (better, plain) = (self.table.typed_all(&better), self.table.typed_all(&self.plain));
        format!(
            "{cause}: give --columns {better}, or --columns {plain} if those are the ends{}",
            ends::on_blanks(self.table)
        )
    }
}
