//! The samples of PLINK and KING, which have a family id beside their own. That one need be unique only within the
//! family. A sample is called by its own id, unless two families have the same: then all are called `FAMILY:ID`.

use std::collections::HashMap;

use super::links::Links;
use crate::formats::table::{Row, Table, heading};
use crate::graph::Namer;

pub(super) struct Families {
    /// The family of each end.
    pub columns: [usize; 2],
    ends: [usize; 2],
    /// Each sample's number, by its family and its own id.
    samples: HashMap<[String; 2], u32>,
}

impl Families {
    pub fn of(table: &Table<'_>, ends: [usize; 2]) -> Option<Self> {
        let place = |name: &str| heading::position(table.header.as_ref()?, name);
        let columns = place("fid1").zip(place("fid2")).or_else(|| place("fid").zip(place("fid")))?;
        let are_samples = heading::is_among(table.heading(ends[0]), "iid1 id1");
        are_samples.then(|| Self { columns: columns.into(), ends, samples: HashMap::new() })
    }

    /// The numbers of a row's two samples.
    pub fn numbers(&mut self, row: &Row) -> [u32; 2] {
        [0, 1].map(|side| {
            let (sample, next) = (
                [self.columns[side], self.ends[side]].map(|column| row.label(column).into_owned()),
                self.samples.len(),
            );
            *self.samples.entry(sample).or_insert(next as u32)
        })
    }

    /// Exchanges the samples' numbers for tickets, and returns a warning if the labels had to name the family.
    pub fn relabel(self, links: &mut Links) -> Option<String> {
        let mut ids: Vec<&String> = self.samples.keys().map(|[_, id]| id).collect();
        ids.sort_unstable();
        let shared = ids.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| crate::formats::text::quoted(pair[0]));
        let (mut namer, mut tickets) = (Namer::default(), vec![0; self.samples.len()]);
        for ([family, id], &number) in &self.samples {
            tickets[number as usize] =
                namer.ticket(&if shared.is_some() { format!("{family}:{id}") } else { id.clone() });
        }
        links.pairs.as_flattened_mut().iter_mut().chain(&mut links.lone).for_each(|end| *end = tickets[*end as usize]);
        links.namer = namer;
        shared.map(|id| format!("called the samples FAMILY:ID, since several families have the id {id}"))
    }
}
