//! The linear program that covers each row once with as little of the columns as it can. Its dual gives the rows prices that
//! add up to as much as they can, and to at most 1 in any column.
//!
//! The method is the primal-dual hybrid gradient with diagonal steps (Pock and Chambolle 2011), reflected and anchored to
//! where it was last restarted (Lu and Yang 2024). An iteration is one pass over the columns, and it can go on from any
//! point, so columns come and go freely. Its prices lie well inside the set of the best ones, which needs fewer rounds of
//! pricing than a corner does.

use crate::graph::Lists;
use crate::util::Meter;

/// The weight of a price of 1.
pub(super) const UNIT: u64 = 1 << 20;

#[derive(Clone)]
pub(super) struct Cover {
    /// The rows of each.
    pub columns: Lists,
    pub amounts: Vec<f64>,
    pub prices: Vec<f64>,
    /// The factor on the steps of the amounts, and the divisor of those of the prices.
    balance: f64,
}

impl Cover {
    pub fn new(columns: Lists, amounts: Vec<f64>, prices: Vec<f64>) -> Self {
        Self { columns, amounts, prices, balance: 1.0 }
    }

    pub fn columns(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.columns.order()).map(|column| self.columns.of(column))
    }

    /// The work of one pass over the columns.
    pub fn pass_work(&self) -> usize {
        4 * self.prices.len() + self.columns().map(|rows| 4 + rows.len()).sum::<usize>()
    }

    /// The prices as whole numbers, none of them far above 1 and not all 0.
    pub fn weights(&self) -> Vec<u32> {
        let mut weights = Vec::from_iter(self.prices.iter().map(|price| (price.min(2.0) * UNIT as f64) as u32));
        if weights.iter().all(|&weight| weight == 0) {
            weights.fill(1);
        }
        weights
    }

    /// The optimum is at most this: the amounts, and what they leave uncovered.
    pub fn value(&self) -> f64 {
        let mut lacks = vec![1.0; self.prices.len()];
        for (rows, amount) in self.columns().zip(&self.amounts) {
            rows.iter().for_each(|&row| lacks[row as usize] -= amount);
        }
        self.amounts.iter().sum::<f64>() + lacks.into_iter().map(|lack: f64| lack.max(0.0)).sum::<f64>()
    }

    /// Keeps the columns at these places, and adds new ones.
    pub fn replace_columns(&mut self, kept: &[usize], new: &[Vec<u32>]) {
        let all = Vec::from_iter(kept.iter().map(|&old| self.columns.of(old)).chain(new.iter().map(Vec::as_slice)));
        let columns = Lists::from_rows(all.len(), |column, rows| rows.extend(all[column]));
        self.amounts = kept.iter().map(|&old| self.amounts[old]).chain(new.iter().map(|_| 0.0)).collect();
        self.columns = columns;
    }

    /// Restarts, and makes so many iterations.
    pub async fn improve(&mut self, iterations: usize, meter: &Meter) {
        let mut counts = vec![0.0_f64; self.prices.len()];
        self.columns().flatten().for_each(|&row| counts[row as usize] += 1.0);
        let row_steps = Vec::from_iter(counts.iter().map(|count| 1.0 / (self.balance * count.max(1.0))));
        let steps = Vec::from_iter(self.columns().map(|rows| self.balance / rows.len() as f64));
        let (anchor, work) = ((self.amounts.clone(), self.prices.clone()), self.pass_work());
        let mut covered = vec![0.0; self.prices.len()];
        for iteration in 1..=iterations {
            // The last iteration is a plain step, which ends with nothing below 0.
            let is_last = iteration == iterations;
            let pull = 1.0 / (iteration + 1) as f64;
            let next = |stepped: f64, reflected: f64, anchor: f64| {
                if is_last { stepped } else { reflected + pull * (anchor - reflected) }
            };
            for (column, ((amount, step), anchor)) in self.amounts.iter_mut().zip(&steps).zip(&anchor.0).enumerate() {
                let rows = self.columns.of(column);
                let price: f64 = rows.iter().map(|&row| self.prices[row as usize]).sum();
                let stepped = (*amount + step * (price - 1.0)).max(0.0);
                let reflected = 2.0 * stepped - *amount;
                if reflected != 0.0 {
                    rows.iter().for_each(|&row| covered[row as usize] += reflected);
                }
                *amount = next(stepped, reflected, *anchor);
            }
            for (((price, covered), step), anchor) in
                self.prices.iter_mut().zip(&mut covered).zip(&row_steps).zip(&anchor.1)
            {
                let stepped = (*price + step * (1.0 - std::mem::take(covered))).max(0.0);
                *price = next(stepped, 2.0 * stepped - *price, *anchor);
            }
            meter.spend(work).await;
        }
        // The two sides should move about equally far, each measured by its own steps (Applegate and others 2021).
        let moved = |now: &[f64], before: &[f64], steps: &[f64]| {
            now.iter().zip(before).zip(steps).map(|((now, before), step)| (now - before).powi(2) / step).sum::<f64>()
        };
        let ratio = moved(&self.amounts, &anchor.0, &steps) / moved(&self.prices, &anchor.1, &row_steps);
        if ratio.is_normal() {
            self.balance = (self.balance * ratio.sqrt().sqrt().clamp(0.5, 2.0)).clamp(1e-2, 1e3);
        }
    }
}
