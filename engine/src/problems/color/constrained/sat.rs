//! The [SAT solver](crate::problems::color::bounds::sat) on the lists. It leaves out the capacities: if it finds no coloring
//! there is none, and one that it finds counts if it happens to fit them.

use std::sync::Arc;

use super::Shared;
use crate::contract::{Basis, Elite, Report, Setup, Strategy};
use crate::problems::background::Background;
use crate::problems::color::bounds::formula::Palette;
use crate::problems::color::bounds::sat::SatSearch;

pub(super) fn start(shared: Arc<Shared>, clique: Vec<u32>, setup: Setup<'_>) -> Box<dyn Strategy> {
    let palette = Palette::with_lists(Arc::new(shared.instance.lists.clone()), &shared.kinds);
    let search = SatSearch::new(shared.instance.graph.clone(), palette, clique, setup);
    Background::start(async move |mailbox, meter| match search.run(meter).await {
        Err(vertices) => mailbox.report(Report::Bound(shared.cutoff - 1, Basis::Sat(vertices.into()))),
        Ok(coloring) => {
            if let Some(score) = shared.instance.score(&coloring) {
                mailbox.report(Report::Solution(Elite::new(coloring, score, 0)));
            }
        }
    })
}
