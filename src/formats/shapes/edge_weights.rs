//! Where a table of pairs has the weights of its edges.

use crate::formats::table::{Column, Row, Table, heading};
use crate::formats::text::listed;
use crate::{Error, ReadOptions};

#[derive(Clone, Copy)]
pub(super) enum WeightPlace {
    Column(usize),
    /// `{'weight': 2}` after the ends, as networkx writes it.
    Attributes,
}

impl WeightPlace {
    /// The column that the user names, or the heading `weight`, or the third if there is no header. Failing those, a
    /// column of numbers is taken with a warning, if it is the only one.
    pub fn find(
        table: &mut Table<'_>,
        columns: &[Column],
        ends: [usize; 2],
        options: &ReadOptions,
    ) -> Result<Option<Self>, Error> {
        if !options.edge_weights && !options.parallel_edges {
            return Ok(None);
        } else if let Some(wanted) = &options.weights_column {
            return table.column(wanted).map(|column| Some(Self::Column(column)));
        } else if table.ahead.iter().any(|row| !row.attributes.is_empty() || row.get(2).starts_with(b"{")) {
            return Ok(Some(Self::Attributes));
        }
        let others = || (0..columns.len()).filter(|column| !ends.contains(column));
        let is_measure = |&column: &usize| {
            let name = table.heading(column);
            columns[column].is_numeric
                && (table.header.is_none() || !heading::names_ids(name) && !heading::names_an_index(name))
        };
        let named = others().find(|&column| heading::is_among(table.heading(column), "weight weights w wt"));
        let is_third = table.header.is_none() && ends == [0, 1] && columns.get(2).is_none_or(|third| third.is_numeric);
        if let Some(column) = named.or(is_third.then_some(2)) {
            return Ok(Some(Self::Column(column)));
        } else if !options.edge_weights {
            return Ok(None);
        }
        let numbers: Vec<usize> = others().filter(is_measure).collect();
        let (column, warning) = match *numbers.as_slice() {
            [] => return Ok(None),
            [only] => {
                let cure = "--weights unit counts each edge as 1";
                (Some(only), format!("took the edge weights from column {}: {cure}", table.shown(only)))
            }
            [first, ..] => {
                let names: Vec<String> = numbers.iter().map(|&column| table.name(column)).collect();
                let cure = format!("--weights-column {} chooses one", table.typed(first));
                (None, format!("took no edge weights from the columns {}: {cure}", listed(&names)))
            }
        };
        table.warnings.push(warning);
        Ok(column.map(Self::Column))
    }

    pub fn column(self) -> Option<usize> {
        if let Self::Column(column) = self { Some(column) } else { None }
    }

    /// Empty if the row has none.
    pub fn of(self, row: &Row) -> Vec<u8> {
        if let Self::Column(column) = self {
            return row.get(column).to_vec();
        }
        // Among commas, the dictionary has fallen into fields.
        let attributes = row.fields().skip(2).chain([&row.attributes[..]]).collect::<Vec<_>>().join(&b',');
        let start = [b"'weight':", b"\"weight\":"]
            .into_iter()
            .find_map(|key| Some(memchr::memmem::find(&attributes, key)? + key.len()));
        let mut words = attributes[start.unwrap_or(attributes.len())..].split(|byte| b", }".contains(byte));
        let word = words.find(|word| !word.is_empty()).unwrap_or_default();
        // numpy prints `np.float64(2.5)`.
        word.split(|byte| b"()".contains(byte)).nth(1).unwrap_or(word).to_vec()
    }
}
