//! Branch and bound for a cover by so many of the given columns. A branch is Zykov's, in the form of Ryan and Foster: either
//! some column of the cover has both of two rows, which then become one, or none has, and those columns go.
//!
//! At each node the prices, as whole weights, rule out the node or its light columns, as they do in the bound itself.

use rustc_hash::FxHashMap;

use super::cover::Cover;
use super::pricing::{total, weigh};
use crate::graph::Lists;
use crate::util::Meter;

// These values were set by trials on DSJC125.9, DSJR500.1c and the queen graphs.
/// The iterations between two looks at a node, and the most looks.
const ITERATIONS: usize = 50;
const LOOKS: usize = 12;
/// A column with less than this amount has no say in the branch.
const NEGLIGIBLE: f64 = 0.01;
/// The most [pass work](Cover::pass_work) of all open nodes, each unit of which takes about 4 bytes.
const MOST_OPEN: usize = 50_000_000;

/// The open nodes would take too much memory.
pub(super) struct TooLarge;

struct Node {
    cover: Cover,
    /// Each column's place among those that were given.
    origins: Vec<usize>,
}

enum Verdict {
    RuledOut,
    /// Places among the given columns.
    Covered(Vec<usize>),
    Open,
}

/// At most `colors` of the columns that have all the rows between them, if there are such.
pub(super) async fn search<'a>(
    columns: &'a Lists,
    prices: Vec<f64>,
    colors: usize,
    meter: &Meter,
) -> Result<Option<Vec<&'a [u32]>>, TooLarge> {
    let cover = Cover::new(columns.clone(), vec![0.0; columns.order()], prices);
    let mut open = vec![(cover.pass_work(), Node { cover, origins: (0..columns.order()).collect() })];
    while let Some((_, mut node)) = open.pop() {
        match node.examine(colors, meter).await {
            Verdict::RuledOut => {}
            Verdict::Covered(cover) => return Ok(Some(cover.into_iter().map(|column| columns.of(column)).collect())),
            Verdict::Open => {
                // Without a pair each column is one row, and the rounding has found that those are too many.
                let Some(pair) = node.pair(meter) else { continue };
                let joined = node.joined(pair);
                node.retain(|rows| !(rows.contains(&pair.0) && rows.contains(&pair.1)));
                meter.spend(12 * node.cover.pass_work()).await;
                open.extend([node, joined].map(|node| (node.cover.pass_work(), node)));
                (open.iter().map(|(size, _)| size).sum::<usize>() <= MOST_OPEN).then_some(()).ok_or(TooLarge)?;
            }
        }
    }
    Ok(None)
}

impl Node {
    async fn examine(&mut self, colors: usize, meter: &Meter) -> Verdict {
        for _ in 0..LOOKS {
            self.cover.improve(ITERATIONS, meter).await;
            meter.spend(12 * self.cover.pass_work()).await;
            let weights = self.cover.weights();
            let heaviest = self.cover.columns().map(|rows| weigh(&weights, rows)).max().unwrap_or(0);
            let Some(slack) = (colors as u64 * heaviest).checked_sub(total(&weights)) else { return Verdict::RuledOut };
            self.retain(|rows| heaviest - weigh(&weights, rows) <= slack);
            // Once the node cannot be ruled out, it only needs prices that are good enough to rule out columns.
            let room = colors as f64 - self.cover.value();
            if room > 0.0 && 2.0 * room * heaviest as f64 > slack as f64 {
                break;
            }
        }
        self.round(colors)
    }

    fn retain(&mut self, stays: impl Fn(&[u32]) -> bool) {
        let kept = Vec::from_iter((0..self.origins.len()).filter(|&column| stays(self.cover.columns.of(column))));
        if kept.len() < self.origins.len() {
            self.origins = kept.iter().map(|&column| self.origins[column]).collect();
            self.cover.replace_columns(&kept, &[]);
        }
    }

    /// Takes the columns from the largest amount down, if they add a row.
    fn round(&self, colors: usize) -> Verdict {
        let (Cover { columns, amounts, prices, .. }, mut chosen) = (&self.cover, Vec::new());
        let (mut order, mut is_covered) = (Vec::from_iter(0..amounts.len()), vec![false; prices.len()]);
        order.sort_by(|&a, &b| amounts[b].total_cmp(&amounts[a]));
        for column in order {
            if columns.of(column).iter().any(|&row| !is_covered[row as usize]) {
                columns.of(column).iter().for_each(|&row| is_covered[row as usize] = true);
                chosen.push(self.origins[column]);
            }
        }
        match is_covered.contains(&false) {
            true => Verdict::RuledOut,
            false if chosen.len() <= colors => Verdict::Covered(chosen),
            false => Verdict::Open,
        }
    }

    /// Two rows, ascending, that have high prices and that the cover has together about half of the time.
    fn pair(&self, meter: &Meter) -> Option<(u32, u32)> {
        let (mut together, prices) = (FxHashMap::<_, f64>::default(), &self.cover.prices);
        for (rows, amount) in self.cover.columns().zip(&self.cover.amounts).filter(|&(_, &amount)| amount > NEGLIGIBLE)
        {
            for (place, &b) in rows.iter().enumerate() {
                rows[..place].iter().for_each(|&a| *together.entry((a, b)).or_default() += amount);
            }
            meter.charge(8 * rows.len().pow(2));
        }
        let merit = |&((a, b), amount): &((u32, u32), f64)| {
            let evenness = (amount.min(1.0) * (1.0 - amount)).max(0.0) + 1e-6;
            ((evenness * (prices[a as usize] * prices[b as usize] + 1e-9)).to_bits(), a, b)
        };
        let any = || self.cover.columns().find(|rows| rows.len() > 1).map(|rows| (rows[0], rows[1]));
        together.into_iter().max_by_key(merit).map(|(pair, _)| pair).or_else(any)
    }

    /// The node in which the first row stands for both, and only the columns that have both cover it.
    fn joined(&self, (a, b): (u32, u32)) -> Self {
        let mut cover = self.cover.clone();
        cover.columns = Lists::from_rows(self.origins.len(), |column, rows| {
            let before = self.cover.columns.of(column);
            let stays = |&&row: &&u32| row != b && (row != a || before.contains(&b));
            rows.extend(before.iter().filter(stays).map(|&row| row - u32::from(row > b)));
        });
        cover.prices[a as usize] += cover.prices.remove(b as usize);
        let mut node = Self { cover, origins: self.origins.clone() };
        node.retain(|rows| !rows.is_empty());
        node
    }
}
