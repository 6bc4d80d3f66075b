//! The fractional chromatic number, by column generation (Mehrotra and Trick 1996), as a bound that rounding cannot make
//! false (Held, Cook and Sewell 2012).
//!
//! Give the vertices whole weights. If no independent set weighs more than W, a coloring needs the total over W classes. That
//! holds for any weights. The best ones are the prices of a [linear program](cover) that covers the vertices by as few
//! independent sets, or *columns*, as it can, in fractions. One worker, the [leader], solves it on the columns that it knows,
//! and looks for heavier ones by the weighted clique walk. Exact [pricing] then proves W, and any [helper]s share in both. If
//! the bound is still short and few columns can be in a coloring that reaches it, the leader [branches](branching) on those.

mod branching;
mod cover;
mod helper;
mod leader;
mod message;
mod plan;
mod pricing;

pub(super) use plan::FractionalPlan;

use crate::contract::{Param, StrategyInfo};
use crate::problems::background::Background;
use crate::problems::color::method::Entry;
use pricing::Pricer;

const BRANCHING: Param = Param::choice(
    "fractional.branching",
    &["on", "off"],
    "Branch where the gap is small; such a bound has no certificate",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "fractional",
        summary: "The fractional chromatic number as a bound, and branching on it where the gap is small",
        source: "after Held, Cook and Sewell 2012",
        params: &[&BRANCHING],
        elites_wanted: 0,
    },
    needs_table: false,
    start: |instance, task, setup| {
        let branches = setup.params.whole(&BRANCHING) == 0;
        let pricer = |meter| Pricer { graph: instance.graph.clone(), level: setup.level, random: setup.random, meter };
        match task.job.get::<message::Lead>() {
            Some(job) => Background::start(|mailbox, meter| leader::run(pricer(meter), mailbox, job, branches)),
            None => Background::start(|mailbox, meter| helper::run(pricer(meter), mailbox)),
        }
    },
};
