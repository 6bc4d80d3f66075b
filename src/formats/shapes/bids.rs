//! A table of sets, such as the bids of an auction. A row has perhaps a name and a weight, and then items: listed in a
//! cell, in several columns, or as ticks below headings. Rows with one name and one item each are one set.

use super::bid_layout::{Layout, has_header};
use super::groups::Axis;
use super::incidence;
use super::missing::{self, Likeness};
use crate::formats::set_list::Content;
use crate::formats::table::cell_list::entries;
use crate::formats::table::{Row, Table, is_missing, names_in};
use crate::formats::{spelling, weight_list};
use crate::graph::{Builder, Labels, Namer};
use crate::{Error, ReadOptions, Value};

#[derive(Default)]
struct Rows {
    names: Namer,
    item_names: Namer,
    /// Each row's set, and its weight with its line.
    sets: Vec<u32>,
    weights: Vec<(Option<Value>, u64)>,
    /// Each set with each of its items.
    pairs: Vec<(u32, u32)>,
}

pub(crate) fn read(table: &mut Table<'_>, options: &ReadOptions) -> Result<Content, Error> {
    let group_by = options.group_by.as_ref().filter(|word| Axis::named(word) != Some(Axis::Row));
    table.skip_preamble();
    let names = names_in(options.columns.iter().chain(group_by).chain(&options.weights_column));
    table.find_header(options.header.or(has_header(table).then_some(true)), &names);
    let layout = Layout::of(table, options)?;
    let weight = layout.weight.map(|(column, _)| column);
    table.record_shape("sets", &layout.items.columns, &Vec::from_iter(layout.name.into_iter().chain(weight)));
    table.read_as.label = layout.name.map(|name| table.name(name));
    table.read_as.weights_column = weight.map(|column| table.name(column));

    let mut rows = Rows::default();
    table.for_rows(|row| rows.add(row, &layout))?;
    let gaps =
        missing::tickets(&mut rows.item_names, options, &mut table.warnings, |_, likeness| likeness != Likeness::Like);
    let (mut sets, mut items): (Vec<u32>, Vec<u32>) =
        rows.pairs.into_iter().filter(|(_, item)| !gaps.contains(item)).unzip();
    let labels = spelling::finish(rows.names, &mut [&mut sets, &mut rows.sets], &mut table.warnings);
    Ok(Content {
        items: spelling::finish(rows.item_names, &mut [&mut items], &mut table.warnings),
        pairs: sets.into_iter().zip(items).map(Into::into).collect(),
        weights: if weight.is_some() {
            weights(table, &labels, &rows.sets, &rows.weights)?
        } else {
            vec![None; labels.len()]
        },
        labels: Some(labels),
    })
}

impl Rows {
    fn add(&mut self, row: &Row, layout: &Layout) -> Result<(), String> {
        let name = layout.name.map_or_else(|| (self.sets.len() + 1).to_string().into(), |name| row.label(name));
        if name.is_empty() {
            return Err("the name of the set is missing".into());
        } else if row.is_total()
            && (layout.headings.is_some() || layout.items.of(row).all(|column| row.get(column).is_empty()))
        {
            return Err("this row holds totals, and no set: remove it".into());
        }
        let set = self.names.ticket(&name);
        let mut add = |item: &str| self.pairs.push((set, self.item_names.ticket(item)));
        match &layout.headings {
            Some(headings) => {
                for (&column, item) in layout.items.columns.iter().zip(headings) {
                    if incidence::is_set(row.get(column), &mut None)? {
                        add(item);
                    }
                }
            }
            None => layout
                .items
                .of(row)
                .for_each(|column| entries(&row.label(column), layout.split.as_deref()).for_each(&mut add)),
        }
        let weight = layout.weight.filter(|&(column, _)| !is_missing(row.get(column)));
        let weight = weight.map(|(column, notation)| weight_list::parse_in(row.get(column), notation)).transpose()?;
        self.sets.push(set);
        self.weights.push((weight, row.line));
        Builder::admit_listed(self.pairs.len().max(self.sets.len()))
    }
}

/// Each set's weight. One of its rows must give it, and the others must not differ.
fn weights(
    table: &Table<'_>,
    labels: &Labels,
    sets: &[u32],
    given: &[(Option<Value>, u64)],
) -> Result<Vec<Option<Value>>, Error> {
    let (mut weights, rows) = (vec![None; labels.len()], sets.iter().map(|&set| set as usize).zip(given));
    for (set, &(weight, line)) in rows.clone() {
        if let Some((earlier, weight)) = weights[set].zip(weight).filter(|(earlier, weight)| earlier != weight) {
            let (name, cure) = (labels.get(set).word(), "if each row is a set of its own, give --group-by row");
            return Err(table
                .source
                .error_at(line, format!("set {name} has the weight {weight} here, and {earlier} before: {cure}")));
        }
        weights[set] = weights[set].or(weight);
    }
    match rows.into_iter().find(|&(set, _)| weights[set].is_none()) {
        Some((set, &(_, line))) => {
            Err(table.source.error_at(line, format!("the weight of set {} is missing", labels.get(set).word())))
        }
        None => Ok(weights),
    }
}
