//! Turns the ids of a file into vertex numbers, in memory that follows the number of vertices.

use std::collections::HashMap;

use super::labels::{Labels, plain_number};

/// A ticket below this is the id itself, which spares the usual edge list all hashing.
const FIRST_NAMED: u32 = 1 << 31;
/// Small ids are renumbered by a table if it has at most this many entries for each ticket.
const TABLE_ENTRIES: usize = 4;

/// Gives each id a ticket as it is read, and at the end exchanges the tickets for vertices.
#[derive(Clone, Default)]
pub(crate) struct Namer {
    names: HashMap<String, u32>,
}

impl Namer {
    /// The ticket of a number that needs no namer.
    #[inline]
    pub fn ticket_of_number(id: u64) -> Option<u32> {
        (id < FIRST_NAMED.into()).then_some(id as u32)
    }

    pub fn ticket(&mut self, id: &str) -> u32 {
        let small = plain_number(id.as_bytes()).and_then(Self::ticket_of_number);
        small.or_else(|| self.names.get(id).copied()).unwrap_or_else(|| {
            let ticket = FIRST_NAMED + self.names.len() as u32;
            self.names.insert(id.to_owned(), ticket);
            ticket
        })
    }

    /// The ticket of an id that is no small number, if it has been given one.
    pub fn find(&self, id: &str) -> Option<u32> {
        self.names.get(id).copied()
    }

    /// The ids that are no small numbers.
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.names.keys().map(String::as_str)
    }

    /// Replaces each ticket by its vertex. The ids that the lists hold become the labels, and no others.
    pub fn finish(self, lists: &mut [&mut [u32]]) -> Labels {
        let tickets = || lists.iter().flat_map(|list| list.iter().copied());
        let small = || tickets().filter(|&ticket| ticket < FIRST_NAMED);
        let bound = small().max().map_or(0, |largest| largest as usize + 1);
        let is_dense = bound <= TABLE_ENTRIES * lists.iter().map(|list| list.len()).sum::<usize>();
        let mut numbers: Vec<u32> = if is_dense {
            let mut occurs = vec![false; bound];
            small().for_each(|ticket| occurs[ticket as usize] = true);
            (0..bound as u32).filter(|&ticket| occurs[ticket as usize]).collect()
        } else {
            small().collect()
        };
        numbers.sort_unstable();
        numbers.dedup();
        let mut is_used = vec![false; self.names.len()];
        if !is_used.is_empty() {
            tickets().filter_map(|ticket| ticket.checked_sub(FIRST_NAMED)).for_each(|x| is_used[x as usize] = true);
        }
        let names = self.names.into_iter().filter(|(_, ticket)| is_used[(ticket - FIRST_NAMED) as usize]);
        let (labels, by_vertex) = sorted(&numbers, names.collect());

        let all = lists.iter_mut().flat_map(|list| list.iter_mut());
        if let Labels::Counted { first, .. } = labels
            && is_used.is_empty()
        {
            all.for_each(|ticket| *ticket -= first as u32);
            return labels;
        }
        let table_size = if is_dense { bound } else { numbers.len() };
        let place = |ticket: u32| match ticket.checked_sub(FIRST_NAMED) {
            Some(name) => table_size + name as usize,
            None if is_dense => ticket as usize,
            None => numbers.partition_point(|&number| number < ticket),
        };
        let mut vertices = vec![0; table_size + is_used.len()];
        by_vertex.into_iter().zip(0..).for_each(|(ticket, vertex)| vertices[place(ticket)] = vertex);
        all.for_each(|ticket| *ticket = vertices[place(*ticket)]);
        labels
    }
}

/// The labels, and the ticket of each.
fn sorted(numbers: &[u32], mut names: Vec<(String, u32)>) -> (Labels, Vec<u32>) {
    let large = names.iter().map(|(name, ticket)| Some((plain_number(name.as_bytes())?, *ticket)));
    let Some(mut large) = large.collect::<Option<Vec<_>>>() else {
        names.extend(numbers.iter().map(|&number| (number.to_string(), number)));
        names.sort_unstable();
        let (texts, tickets) = names.into_iter().unzip();
        return (Labels::Texts(texts), tickets);
    };
    large.sort_unstable();
    let (ids, tickets): (Vec<u64>, _) = numbers.iter().map(|&number| (u64::from(number), number)).chain(large).unzip();
    let (first, count) = (ids.first().copied().unwrap_or(1), ids.len());
    let has_gaps = ids.last().is_some_and(|last| last - first >= count as u64);
    (if has_gaps { Labels::Numbers(ids) } else { Labels::Counted { first, count } }, tickets)
}
