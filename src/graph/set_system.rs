//! The input of set packing.

use std::sync::Arc;

use super::{Builder, Graph, Labels, Lists, Namer};
use crate::{Error, Label, Value};

/// Sets of items, each with a weight. The sets are numbered from 0, and files and messages count them
/// from 1. Cloning is cheap.
///
/// ```
/// use chromaclique::{Options, SetSystem, Solution};
///
/// let bids = SetSystem::new([vec!["lamp", "desk"], vec!["desk"], vec!["lamp", "rug"]])?;
/// let bids = bids.with_weights([5, 3, 4].map(Into::into))?;
/// assert_eq!(chromaclique::set_packing(&bids, &Options::default())?.solution, Solution::Vertices(vec![1, 2]));
/// # Ok::<(), chromaclique::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SetSystem {
    /// A vertex for each set, and an edge between two that share an item.
    pub(crate) overlaps: Graph,
    /// The items of each set.
    sets: Arc<Lists>,
    items: Arc<Labels>,
}

impl SetSystem {
    /// Builds sets of weight 1 from their items' names.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if there are too many sets, or too many pairs of them that share an item.
    pub fn new<S: IntoIterator<Item: AsRef<str>>>(sets: impl IntoIterator<Item = S>) -> Result<Self, Error> {
        let (mut namer, mut tickets, mut ends) = (Namer::default(), Vec::new(), vec![0]);
        for set in sets {
            tickets.extend(set.into_iter().map(|item| namer.ticket(item.as_ref())));
            ends.push(tickets.len());
        }
        let items = namer.finish(&mut [&mut tickets]);
        let sets = ends.windows(2).zip(0..).flat_map(|(ends, set)| (ends[0]..ends[1]).map(move |place| (set, place)));
        let pairs: Vec<[u32; 2]> = sets.map(|(set, place)| [set, tickets[place]]).collect();
        Self::from_pairs(ends.len() - 1, items, &pairs).map_err(Error::Usage)
    }

    /// Each pair is a set and one of its items.
    pub(crate) fn from_pairs(count: usize, items: Labels, pairs: &[[u32; 2]]) -> Result<Self, String> {
        let mut builder = Builder::new(count)?;
        builder.join_groups(
            &Lists::from_pairs(items.len(), pairs.iter().map(|&[set, item]| [item, set])),
            "item",
            &items,
        )?;
        let overlaps = Graph::new(builder.finish(), 1, Vec::new());
        Ok(Self { overlaps, sets: Arc::new(Lists::from_pairs(count, pairs.iter().copied())), items: Arc::new(items) })
    }

    /// Gives the sets these weights, in order.
    ///
    /// # Errors
    ///
    /// As for [`Graph::with_weights`].
    pub fn with_weights(self, weights: impl IntoIterator<Item = Value>) -> Result<Self, Error> {
        Ok(Self { overlaps: self.overlaps.with_weights(weights)?, ..self })
    }

    /// The number of sets.
    pub fn set_count(&self) -> usize {
        self.overlaps.vertex_count()
    }

    /// What was repaired or ignored in the input.
    pub fn warnings(&self) -> &[String] {
        self.overlaps.warnings()
    }

    /// The first two of these distinct sets that share an item, and that item.
    pub(crate) fn first_overlap(&self, chosen: &[usize]) -> Option<(usize, usize, Label)> {
        let mut holders = vec![None; self.items.len()];
        let mut claims = chosen.iter().flat_map(|&set| self.sets.of(set).iter().map(move |&item| (set, item as usize)));
        claims.find_map(|(set, item)| Some((holders[item].replace(set)?, set, self.items.get(item))))
    }
}
