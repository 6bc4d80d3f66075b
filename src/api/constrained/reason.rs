//! Why the constraints cannot be met, in the user's labels.

use super::ConstrainedInput;
use engine::contract::Refutation;
use engine::problems::color::edge_coloring::EdgeBound;

/// A longer list of items is cut short.
const MOST_NAMED: usize = 100;

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl ConstrainedInput<'_> {
    fn listed(&self, items: &[u32]) -> String {
        let mut items = items.to_vec();
        items.sort_unstable();
        let labels: Vec<String> = items.iter().take(MOST_NAMED).map(|&item| self.label(item as usize)).collect();
        labels.join(", ") + if items.len() > MOST_NAMED { ", ..." } else { "" }
    }

    /// A reason that takes no search: one group is too large, or there are too many edges among too few vertices.
    pub fn plain_reason(&self) -> Option<String> {
        let colors = self.constraints.color_count().filter(|_| self.minimize != crate::Minimize::Conflicts)?;
        let (word, given) = (|vertex: u32| self.graph.label(vertex as usize).word(), count(colors, "color"));
        match self.ends.as_ref().map(|ends| EdgeBound::of(self.graph.vertex_count(), ends)) {
            Some(bound) if bound.colors() <= colors => None,
            Some(EdgeBound::Degree { vertex, edges }) => {
                Some(format!("vertex {} has {edges} edges, too many for {given}", word(vertex)))
            }
            Some(EdgeBound::Overfull { vertex, vertices, edges }) => Some(format!(
                "{vertices} vertices in the component of {} have {edges} edges among them, and each of the {given} can take only {}",
                word(vertex),
                vertices / 2
            )),
            None => (self.largest_group().len() > colors)
                .then(|| self.reason(&Refutation::Clique(self.largest_group().to_vec()), &[])),
        }
    }

    /// The refutation's vertices are items, and its colors are places in `colors`.
    pub fn reason(&self, refutation: &Refutation, colors: &[usize]) -> String {
        let (items, given) = (self.plural(), self.constraints.color_count());
        let size = |item: u32| self.sizes.value(self.sizes.units[item as usize]);
        match (refutation, given) {
            (Refutation::Clique(clique), Some(given)) if clique.len() > given => {
                format!(
                    "these {} {items} must all differ, too many for {}: {}",
                    clique.len(),
                    count(given, "color"),
                    self.listed(clique)
                )
            }
            (Refutation::Clique(clique) | Refutation::Lists(clique), _) => {
                let has_list = |item: &u32| {
                    given.is_some() || self.lists.get(&(*item as usize)).is_some_and(|list| list.allowed.is_some())
                };
                let listed: Vec<u32> = clique.iter().copied().filter(has_list).collect();
                format!(
                    "these {items} must all differ, and their lists have too few colors between them: {}",
                    self.listed(&listed)
                )
            }
            (&Refutation::TooLarge(item), _) => {
                format!(
                    "{} has a size of {}, more than the capacity of any color that it may have",
                    self.name(item as usize),
                    size(item)
                )
            }
            (Refutation::NoColorLeft(item, rivals), _) => format!(
                "no color is left for {}: it must differ from {}, and the lists leave those no other choice",
                self.name(*item as usize),
                self.listed(rivals)
            ),
            (Refutation::Seats, Some(given)) if given == colors.len() => {
                let total: u64 = self.sizes.units.iter().sum();
                let seats: i128 = colors.iter().map(|&color| i128::from(self.capacity(color).min(total))).sum();
                let ([total, seats], factor) =
                    ([total.into(), seats].map(|units| self.sizes.value(units)), self.sizes.common_factor());
                let rest = if seats < total {
                    String::new()
                } else {
                    format!(", which sizes in steps of {} cannot fill", self.sizes.value(factor))
                };
                format!(
                    "the sizes add up to {total}, and the capacities of the {} to {seats}{rest}",
                    count(given, "color")
                )
            }
            (Refutation::Seats, _) => {
                format!("the {items} do not fit in the capacities of the colors that they may have")
            }
            (&Refutation::Overfull(color), _) => {
                let (name, capacity) =
                    (self.constraints.color_name(colors[color as usize]), self.given_capacity(colors[color as usize]));
                format!(
                    "the {items} that can have only color {name} are more than its capacity of {}",
                    capacity.unwrap_or_default()
                )
            }
            (Refutation::Halves(large), _) => {
                format!(
                    "no two of these {} {items} fit in one class, and there are fewer colors: {}",
                    large.len(),
                    self.listed(large)
                )
            }
            (Refutation::Search, Some(given)) => {
                format!("an exhaustive search has found no such coloring with {}", count(given, "color"))
            }
            (Refutation::Search, None) => "an exhaustive search has found no such coloring".into(),
        }
    }
}
