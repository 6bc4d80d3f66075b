//! The orders to everyone that are still in force, for a worker that was absent and may have missed them.

use std::collections::BTreeMap;

use engine::contract::{Address, Order, PlanId};

#[derive(Default)]
pub(super) struct ActiveOrders {
    /// Each plan's task, and the best solution since.
    tasks: BTreeMap<PlanId, [Option<Order>; 2]>,
    round: Option<Order>,
}

impl ActiveOrders {
    pub fn note(&mut self, orders: &[(Address, Order)]) {
        for (_, order) in orders.iter().filter(|(to, _)| *to == Address::Everyone) {
            match order {
                Order::Task(task) => drop(self.tasks.insert(task.plan, [Some(order.clone()), None])),
                Order::Best { plan, .. } => self.tasks.entry(*plan).or_default()[1] = Some(order.clone()),
                Order::Round { .. } => self.round = Some(order.clone()),
                _ => {}
            }
        }
    }

    pub fn orders(&self) -> impl Iterator<Item = Order> {
        self.tasks.values().flatten().chain([&self.round]).flatten().cloned()
    }
}
