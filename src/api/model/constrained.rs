//! From a coloring with constraints to a model. Where only the number of colors counts, that is the usual one, on the
//! graph of the items.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Model, ReducedInstance, Scale};
use crate::api::constrained::ConstrainedInput;
use crate::graph::{Adjacency, Lists, limits};
use crate::{Constraints, Error, Minimize, Problem, Solution, Value};
use engine::contract::{Basis, Interrupt, ReductionBudget, Refutation, Score, Translation};
use engine::graph::{Vertex, coloring};
use engine::problems::clique::greedy_clique;
use engine::problems::color::ColorLists;
use engine::problems::color::constrained::{ConstrainedInstance, Objective, enough_colors};
use engine::problems::color::edge_coloring::{self, EdgeBound};

/// With more pairs of edges at a vertex, the line graph would take seconds to build and 1 GB, to save one color at best.
const MOST_EDGE_PAIRS: usize = 100_000_000;

fn classes_of(colors: impl Iterator<Item = usize>) -> Solution {
    let mut classes = Vec::new();
    for (item, color) in colors.enumerate() {
        classes.resize(classes.len().max(color + 1), Vec::new());
        classes[color].push(item);
    }
    Solution::Classes(classes)
}

impl Model {
    /// See [`Model::new`].
    pub fn constrained(
        input: &ConstrainedInput<'_>,
        mut initial: Option<(Value, Solution)>,
        budget: Option<ReductionBudget<'_>>,
        interrupt: Interrupt<'_>,
    ) -> Result<Self, Error> {
        let (mut least, mut first_by) = (input.largest_group().len(), "initial");
        if let Some(ends) = &input.ends {
            least = EdgeBound::of(input.adjacency.order(), ends).colors();
            let first = edge_coloring::color(input.adjacency.order(), ends, least, interrupt);
            let first = classes_of(first.into_iter().map(|color| color as usize));
            if let Ok((value, _)) = input.check(&first)
                && (input.is_plain() || input.check_colors(&first).is_ok())
                && initial.as_ref().is_none_or(|&(given, _)| value < given)
            {
                (initial, first_by) = (Some((value, first)), "misra-gries");
            }
        }
        let mut model = match input.is_plain() {
            true => Self::of_items(input, least, initial.as_ref(), budget, interrupt),
            false => Self::of_lists_and_loads(input, least, initial.as_ref().map(|(_, solution)| solution), interrupt),
        }
        .map_err(Error::Usage)?;
        if least > input.largest_group().len() {
            // No clique shows that a component with an odd number of vertices needs this many colors for its edges.
            model.bound = model.bound.min(if input.is_plain() { -(least as Score) } else { Score::MAX });
        } else if input.minimize == Minimize::Colors {
            model.basis = Basis::Clique([].into());
        }
        (model.given_classes, model.first_by) = (initial, first_by);
        Ok(model)
    }

    fn of_items(
        input: &ConstrainedInput<'_>,
        least: usize,
        initial: Option<&(Value, Solution)>,
        budget: Option<ReductionBudget<'_>>,
        interrupt: Interrupt<'_>,
    ) -> Result<Self, String> {
        let (most, colors) = (input.constraints.color_count(), initial.and_then(|(value, _)| value.as_integer()));
        let cutoff = most.map_or(Score::MIN, |most| -(most as Score));
        let pairs = |groups: &Lists| (0..groups.order()).map(|group| groups.of(group).len().pow(2) / 2).sum::<usize>();
        let is_settled = |&colors: &i128| {
            let is_enough = input.constraints.minimize.is_none() && most.is_some_and(|most| colors <= most as i128);
            let is_large = input.groups.as_deref().is_some_and(|groups| pairs(groups) > MOST_EDGE_PAIRS);
            input.ends.is_some()
                && (colors == least as i128
                    || is_enough
                    || most.is_some_and(|most| most < least)
                    || is_large
                    || interrupt.is_due())
        };
        if let Some(colors) = colors.filter(is_settled) {
            let nothing = Arc::new(Adjacency::from_lists(Lists::from_rows(0, |_, _| {})));
            let model = Self::of_colors(Problem::Color, nothing, (colors as usize, false), None, interrupt);
            return Ok(Self {
                order: input.items,
                kept: Some(Vec::new()),
                bound: -(least as Score),
                is_first_fit: true,
                cutoff,
                ..model
            });
        }
        let mut model =
            Self::of_colors(Problem::Color, input.item_graph()?, (least, input.groups.is_some()), budget, interrupt);
        model.initial =
            initial.map(|(_, solution)| model.lower(&super::build::encode(Problem::Color, input.items, solution)));
        Ok(Self { cutoff, ..model })
    }

    fn of_lists_and_loads(
        input: &ConstrainedInput<'_>,
        least: usize,
        initial: Option<&Solution>,
        interrupt: Interrupt<'_>,
    ) -> Result<Self, String> {
        let (graph, factor) = (input.item_graph()?, input.sizes.common_factor());
        let classes = if let Some(Solution::Classes(classes)) = initial { classes.as_slice() } else { &[] };
        let mut colors = needed_colors(input, &graph, interrupt);
        colors.extend((0..classes.len()).filter(|&color| !classes[color].is_empty()));
        let colors = Vec::from_iter(colors);
        if input.items.saturating_mul(colors.len()) > limits::TABLE_ENTRIES {
            let (items, most) = (input.items, limits::TABLE_ENTRIES);
            return Err(format!(
                "these constraints take a table of {items} by {} colors, and it may have {most} entries",
                colors.len()
            ));
        }
        let mut lists = ColorLists::full(input.items, colors.len());
        for (&item, list) in &input.lists {
            let place = |color: &usize| colors.binary_search(color).expect("every listed color is there");
            if let Some(allowed) = &list.allowed {
                lists.forbid_all(item);
                allowed.iter().for_each(|color| lists.allow(item, place(color)));
            }
            list.forbidden.iter().for_each(|color| lists.forbid(item, place(color)));
        }
        let (objective, scale) = match input.minimize {
            Minimize::Colors => (Objective::Colors, (1, 0)),
            Minimize::Load => (Objective::Load, (factor, input.sizes.decimals)),
            Minimize::Conflicts => {
                (Objective::Conflicts, (1, input.weighted.as_ref().map_or(0, |(_, weights)| weights.decimals)))
            }
        };
        let instance = Arc::new(ConstrainedInstance {
            weights: if objective == Objective::Conflicts { conflict_weights(input, &graph).into() } else { [].into() },
            sizes: input.sizes.units.iter().map(|size| size / factor).collect(),
            capacities: colors.iter().map(|&color| input.capacity(color) / factor).collect(),
            graph,
            objective,
            lists,
        });
        let cutoff = instance.cutoff();
        let bound = match objective {
            Objective::Colors | Objective::Load if least > colors.len() => cutoff - 1,
            Objective::Colors => -(least as Score),
            _ => 0,
        };
        let lowered =
            |_| {
                coloring::from_classes(
                    input.items,
                    &Vec::from_iter(colors.iter().map(|&color| {
                        Vec::from_iter(classes.get(color).into_iter().flatten().map(|&item| item as u32))
                    })),
                )
            };
        let (initial, scale) =
            (initial.map(lowered), Scale { offset: 0, factor: -i128::from(scale.0), decimals: scale.1 });
        let plain = Self::plain(Problem::Color, input.items, ReducedInstance::Constrained(instance), scale);
        Ok(Self { cutoff, bound, initial, colors, ..plain })
    }

    /// A solution of an instance with lists or loads, in the user's colors.
    pub(super) fn lift_constrained(&self, instance: &ConstrainedInstance, coloring: &[u32]) -> Solution {
        let coloring =
            if instance.objective == Objective::Colors { instance.without_gaps(coloring) } else { coloring.to_vec() };
        classes_of(coloring.into_iter().map(|color| self.colors[color as usize]))
    }

    /// The problem's refutation, in the user's words.
    pub fn reason(&self, input: &ConstrainedInput<'_>, refutation: Refutation) -> String {
        let refutation = match (refutation, &self.reduction) {
            (Refutation::Clique(clique), _) => {
                Refutation::Clique(clique.into_iter().map(|vertex| self.input_vertex(Vertex(vertex)).0).collect())
            }
            // The reductions may have removed the clique that gave them their bound.
            (Refutation::Search, Some((graph, _))) => Some(greedy_clique(graph, None, Interrupt::default()))
                .filter(|clique| -(clique.len() as Score) < self.cutoff)
                .map_or(Refutation::Search, Refutation::Clique),
            (other, _) => other,
        };
        input.plain_reason().unwrap_or_else(|| input.reason(&refutation, &self.colors))
    }
}

/// Those that a list or a capacity names, and the lowest of the others: as many as an optimal coloring can need.
fn needed_colors(input: &ConstrainedInput<'_>, graph: &Adjacency, interrupt: Interrupt<'_>) -> BTreeSet<usize> {
    let (constraints, count) = (input.constraints, input.constraints.color_count().unwrap_or(Constraints::MAX_COLORS));
    let listed = input.lists.values().flat_map(|list| list.allowed.iter().flatten().chain(&list.forbidden)).copied();
    let mut colors: BTreeSet<usize> = listed
        .chain((0..constraints.capacities.len().min(count)).filter(|&color| constraints.capacities[color].is_some()))
        .collect();
    let is_free = |item: &u32| input.lists.get(&(*item as usize)).is_none_or(|list| list.allowed.is_none());
    let free: Vec<u32> = (0..input.items as u32).filter(is_free).collect();
    // With more of the other colors than the free items need alone, they could do with fewer.
    let others = match input.minimize {
        Minimize::Colors => {
            let sizes = Vec::from_iter(free.iter().map(|&item| input.sizes.units[item as usize]));
            enough_colors(&graph.induced(&free), &sizes, input.capacity(usize::MAX), interrupt)
        }
        _ => free.len(),
    };
    let others = Vec::from_iter((0..count).filter(|color| !colors.contains(color)).take(others));
    colors.extend(others);
    colors
}

/// For each place in the adjacency arrays of the items' graph.
fn conflict_weights(input: &ConstrainedInput<'_>, graph: &Adjacency) -> Vec<u64> {
    let (edges, mut weights) = (graph.lists(), vec![0; 2 * graph.edges() as usize]);
    if let Some(groups) = &input.groups {
        let memberships =
            (0..groups.order()).flat_map(|group| groups.of(group).iter().map(move |&member| [member, group as u32]));
        let (groups_of, mut shared) = (Lists::from_pairs(input.items, memberships), vec![0; input.items]);
        for item in 0..input.items {
            groups_of
                .of(item)
                .iter()
                .flat_map(|&group| groups.of(group as usize))
                .for_each(|&member| shared[member as usize] += 1);
            edges
                .places(item)
                .zip(edges.of(item))
                .for_each(|(place, &other)| weights[place] = std::mem::take(&mut shared[other as usize]));
            shared[item] = 0;
        }
    } else if let Some((ends, given)) = &input.weighted {
        for (&[a, b], weight) in ends.iter().zip(&given.units) {
            [(a, b), (b, a)]
                .into_iter()
                .for_each(|(from, to)| weights[edges.place_of(from as usize, to as usize)] += weight);
        }
    } else {
        weights.fill(1);
    }
    weights
}
