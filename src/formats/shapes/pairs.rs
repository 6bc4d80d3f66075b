//! An edge in each row: an edge list as SNAP, KONECT and networkx write it, or a CSV file. A row without a partner
//! is a vertex without an edge.

use super::counts::{self, Counts};
use super::edge_weights::WeightPlace;
use super::families::Families;
use super::links::Links;
use super::scores;
use crate::formats::multigraph::Listing;
use crate::formats::table::cell_list::entries;
use crate::formats::table::{Column, Filter, Kind, Row, Table, heading};
use crate::formats::text::{self, counted, quoted};
use crate::graph::{Builder, Labels, Namer};
use crate::{Error, Format, Graph, ReadOptions};

const ENDS_AND_WEIGHT: usize = 3;
const BLANKS: &str = "each line is one edge, and labels with blanks need commas or tabs between them";
const LISTS: &str = "if each line is a vertex and its neighbors, give --input-format adjacency-list";

struct Reader<'o> {
    ends: [usize; 2],
    split: Option<&'o str>,
    filter: Option<Filter>,
    /// How wide the rows should be, if that is checked. One that differs may hold a label that has fallen apart.
    width: Option<usize>,
    weights: Option<usize>,
    /// Only if the edges are listed one by one.
    weight_place: Option<WeightPlace>,
    families: Option<Families>,
    links: Links,
    weightless: u64,
    partnerless: u64,
}

pub(super) fn read(
    table: &mut Table<'_>,
    columns: &[Column],
    ends: [usize; 2],
    counts: Option<Counts>,
    options: &ReadOptions,
    filter: Option<Filter>,
) -> Result<Graph, Error> {
    let first = table.ahead.front().cloned().unwrap_or_default();
    let is_odd = table.ahead.get(1).is_some_and(|second| second.len() != first.len());
    let is_plain = ends == [0, 1] && filter.is_none() && options.split.is_none();
    let weight_place = WeightPlace::find(table, columns, ends, options)?;
    let weights =
        weight_place.and_then(WeightPlace::column).filter(|&column| options.edge_weights && column < columns.len());
    // The edges of a tournament are all the pairs, and those of a timetable join teachers to classes.
    let colors_edges = options.parallel_edges && !options.edge_weights;
    let scores = filter.is_none().then(|| scores::Scores::find(table, columns, ends)).flatten();
    let scores = scores.filter(|scores| scores.are_flags || weights.is_none() && !colors_edges);
    let mut reader = Reader { weight_place, ..Reader::new(table, ends, options, filter) };
    if let Some(column) = weights {
        reader.links.multigraph.notation = Some(table.notation(&[column]));
        (table.read_as.weights_column, reader.weights) = (Some(table.name(column)), None);
    }
    let others: Vec<usize> = reader
        .filter
        .iter()
        .map(|filter| filter.column)
        .chain(reader.families.iter().flat_map(|families| families.columns))
        .chain(weights)
        .collect();
    table.record_shape("pairs", &ends, &others);
    if options.columns.is_empty() {
        table.warnings.extend(ignored_vertices(table, columns, ends, &others));
    }
    reader.read_rows(table, columns, is_plain)?;
    let is_pedigree = heading::is_among(table.heading(ends[0]), "iid1 id1") && table.width() > 2;
    let mut links = reader.finish(table);
    match counts {
        Some(counts) => counts.apply(&mut links, table)?,
        None if is_plain && table.header.is_none() && options.header.is_none() => {
            counts::settle_first_pair(&first, is_odd, &mut links, &mut table.warnings);
        }
        None => {}
    }
    links.drop_missing(false, options, &mut table.warnings);
    let labels = links.name(&mut table.warnings);
    if (table.dialect.has_cells() || matches!(labels, Labels::Texts(_)))
        && sides_differ(&links.pairs, labels.len())
        && table.read_as.edge_if.is_none()
        && !is_pedigree
        && !colors_edges
    {
        let (shown, typed) = (table.shown(ends[0]), table.typed(ends[0]));
        table
            .warnings
            .push(format!("the two columns share no label: if column {shown} names groups, give --group-by {typed}"));
    }
    // SNAP and KONECT list many of their graphs from both ends. A table of names is more likely one of fixtures.
    let is_plain_list =
        matches!(table.dialect.format(), Format::EdgeList | Format::Tsv) && !matches!(labels, Labels::Texts(_));
    let listing = match options.split {
        Some(_) => Listing::ByEnds,
        None if is_plain_list && !heading::mentions(table.heading(ends[0]), "home") => Listing::OnceOrMirrored,
        None => Listing::Once,
    };
    let graph = links.multigraph.assemble(labels, links.pairs, listing, table.source.name())?;
    scores.map_or(Ok(()), |scores| scores.judge(table, &graph, options))?;
    Ok(graph)
}

impl<'o> Reader<'o> {
    fn new(table: &Table<'_>, ends: [usize; 2], options: &'o ReadOptions, filter: Option<Filter>) -> Self {
        let weights = table.header.as_ref().map_or(Some(2), |row| heading::position(row, "weight"));
        Self {
            ends,
            split: options.split.as_deref(),
            width: (table.header.is_some() || options.columns.is_empty()).then(|| usual_width(table)),
            weights: weights.filter(|column| !ends.contains(column) && filter.is_none()),
            families: Families::of(table, ends).filter(|_| options.split.is_none()),
            weight_place: None,
            filter,
            links: Links::new(options),
            weightless: 0,
            partnerless: 0,
        }
    }

    fn read_rows(&mut self, table: &mut Table<'_>, columns: &[Column], is_plain: bool) -> Result<(), Error> {
        let is_quick = is_plain && self.width.is_none_or(|width| width <= ENDS_AND_WEIGHT);
        let (mut row, has_words) = (Row::default(), !table.dialect.has_cells());
        let has_numbers = columns[self.ends[1]].kind == Kind::Whole;
        loop {
            if is_quick {
                table.take_pairs(&mut self.links.pairs, Namer::ticket_of_number);
            }
            if !table.next(&mut row)? {
                break;
            }
            let fault = self.missing_end(&row, has_numbers).or_else(|| self.uneven(&row, has_words));
            fault.map_or_else(|| self.add(&row), Err).map_err(|cause| table.error(&row, cause))?;
        }
        let is_known = |header: &Row| self.ends.iter().any(|&end| self.links.namer.find(&header.label(end)).is_some());
        table.refuted_header(is_known).map_or(Ok(()), |row| self.add(&row).map_err(|cause| table.error(&row, cause)))
    }

    #[inline]
    fn add(&mut self, row: &Row) -> Result<(), String> {
        let (passes, [a, b]) = (Filter::admits(&mut self.filter, row)?, self.ends.map(|end| row.label(end)));
        let Links { namer, pairs, lone, multigraph } = &mut self.links;
        let earlier = pairs.len();
        if let Some(families) = &mut self.families {
            let pair = families.numbers(row);
            if passes && !b.is_empty() { pairs.push(pair) } else { lone.extend(&pair[..2 - usize::from(b.is_empty())]) }
        } else if self.split.is_none() && !b.is_empty() {
            let pair = [namer.ticket(&a), namer.ticket(&b)];
            if passes { pairs.push(pair) } else { lone.extend(pair) }
        } else {
            let [firsts, seconds] =
                [&a, &b].map(|cell| entries(cell, self.split).map(|entry| namer.ticket(entry)).collect::<Vec<_>>());
            Builder::admit_listed(pairs.len() + firsts.len() * seconds.len())?;
            pairs.extend(firsts.iter().filter(|_| passes).flat_map(|&a| seconds.iter().map(move |&b| [a, b])));
            self.partnerless += u64::from(self.split.is_none());
            lone.extend(firsts.into_iter().chain(seconds));
        }
        if let Some(weight) = self.weight_place.map(|place| place.of(row)) {
            (earlier..pairs.len()).for_each(|place| multigraph.weigh(place, &weight, row.line));
        }
        self.weightless += u64::from(self.weights.is_some_and(|column| row.real(column) == Some(0.0)));
        Builder::admit_listed(pairs.len() + lone.len() / 2)
    }

    /// Only a partner may be empty. A line that ends before it may be cut short, or be a note below the table.
    #[inline]
    fn missing_end(&self, row: &Row, has_numbers: bool) -> Option<String> {
        let [a, b] = self.ends;
        let is_note = || row.is_total() || has_numbers && row.real(a).is_none();
        let empty = if row.get(a).is_empty() { a } else { b };
        (row.get(empty).is_empty() && (empty == a || row.cells <= b || is_note()))
            .then(|| format!("column {} is empty or missing, and an edge has two ends: {LISTS}", empty + 1))
    }

    /// Only a weight may come and go. The first line may be shorter, since it may hold the counts.
    #[inline]
    fn uneven(&self, row: &Row, has_words: bool) -> Option<String> {
        let (found, width) = (row.len(), self.width?);
        let has_more_labels = has_more_labels(row, width);
        let is_uneven =
            found != width && found.max(width) > ENDS_AND_WEIGHT && (found > width || !self.links.pairs.is_empty());
        match has_words {
            true if is_uneven || has_more_labels => {
                Some(format!("this line has {found} words, and another has {width}: {BLANKS}; {LISTS}"))
            }
            false if has_more_labels || found > width.max(2) + 1 => Some(format!(
                "this row has {found} fields, and the first has {width}: a label with the delimiter needs quotes; {LISTS}"
            )),
            _ => None,
        }
    }

    fn finish(mut self, table: &mut Table<'_>) -> Links {
        let (weightless, partnerless) =
            (counted(self.weightless, "edge", "edges"), counted(self.partnerless, "row", "rows"));
        if let Some(column) = self.weights.filter(|_| self.weightless > 0) {
            table.warnings.push(format!(
                "kept {weightless} of weight 0: --edge-if '{}!=0' leaves out such rows",
                table.typed(column)
            ));
        }
        if self.partnerless > 0 {
            table.warnings.push(format!("took {partnerless} without a partner for a vertex, and no edge"));
        }
        table.read_as.edge_if = self.filter.map(|filter| filter.finish(&mut table.warnings));
        table.warnings.extend(self.families.and_then(|families| families.relabel(&mut self.links)));
        self.links
    }
}

/// Whether a row has anything but numbers beyond this width.
#[inline]
pub(super) fn has_more_labels(row: &Row, width: usize) -> bool {
    (width..row.len()).any(|column| !row.get(column).is_empty() && row.real(column).is_none())
}

pub(super) fn usual_width(table: &Table<'_>) -> usize {
    let mut rows = table.ahead.iter();
    let usual = rows.clone().take(if table.dialect.has_cells() { 1 } else { 2 }).next_back().map_or(2, |row| row.cells);
    // Rows that are all alike may have columns without headings.
    let is_even = rows.len() > 1 && rows.all(|row| row.cells == usual);
    let header = table.header.as_ref().filter(|_| !table.header_is_guess || !is_even);
    header.map_or(usual, |header| header.cells.max(if is_even { usual } else { 0 }))
}

/// A warning on a further column that holds vertices too, or on words that may be the rest of a label.
fn ignored_vertices(table: &Table<'_>, columns: &[Column], ends: [usize; 2], used: &[usize]) -> Option<String> {
    let vertices = ends.map(|end| &columns[end]);
    let holds_vertices = |column: &Column| match column.kind {
        Kind::Text => column.share_in(&vertices) >= 0.5,
        Kind::Whole => {
            table.header.is_none()
                && column.distinct() > 3
                && 2 * column.distinct() > vertices[1].distinct()
                && column.share_in(&vertices) >= 0.9
        }
        _ => false,
    };
    let mut others = (0..columns.len()).filter(|column| !ends.contains(column) && !used.contains(column));
    if let Some(column) = others.find(|&column| holds_vertices(&columns[column])) {
        let cure = "--columns chooses two, and --group-by row joins all that a row has";
        return Some(format!("ignored column {}, whose values are vertices too: {cure}", table.shown(column)));
    }
    let first =
        table.ahead.front().filter(|_| !table.dialect.has_cells() && table.header.is_none() && ends == [0, 1])?;
    let word = first.fields().skip(2).find(|word| text::real(word).is_none()).filter(|_| used.is_empty())?;
    Some(format!("ignored the words after the first two, such as {}: {BLANKS}", quoted(word)))
}

fn sides_differ(pairs: &[[u32; 2]], order: usize) -> bool {
    let mut is_first = vec![false; order];
    pairs.iter().for_each(|&[a, _]| is_first[a as usize] = true);
    pairs.len() > 1 && pairs.iter().all(|&[_, b]| !is_first[b as usize])
}
