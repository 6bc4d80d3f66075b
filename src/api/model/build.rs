//! From a user's problem to a model: the complement, the reductions and the scale.

use std::sync::Arc;

use super::{Model, ReducedInstance, Scale, others, places_among};
use crate::graph::{Adjacency, Weights};
use crate::{Error, Graph, Input, Problem, Solution, Value};
use engine::contract::{Basis, Interrupt, ReductionBudget, Score};
use engine::problems::clique::{CliqueProblem, Core, FirstFit, Kernel, Rules, SparseLimits, greedy_clique};
use engine::problems::color::{ColorInstance, Reduction};
use engine::problems::diversity::DiversityProblem;

impl Model {
    /// `initial` has been checked. Without `budget`, it leaves out the reductions that would solve a part of the problem.
    /// Once `interrupt` is due, the model may be good only for its opening, and must not be searched.
    pub fn new(
        problem: Problem,
        input: Input<'_>,
        complement: bool,
        initial: Option<(Value, Solution)>,
        budget: Option<ReductionBudget<'_>>,
        interrupt: Interrupt<'_>,
    ) -> Result<Self, Error> {
        let order = input.labels().len();
        let given = initial.map(|(value, initial)| (value, encode(problem, order, &initial)));
        let initial = given.as_ref().map(|(_, given)| given.as_slice());
        let mut model = match input {
            Input::Distances(distances) => {
                let instance =
                    DiversityProblem { matrix: distances.matrix.clone(), size: distances.size().unwrap_or(0) };
                Self::plain(
                    problem,
                    order,
                    ReducedInstance::Distances(instance),
                    Scale { offset: 0, factor: 1, decimals: distances.decimals },
                )
            }
            Input::Graph(graph) if problem.is_coloring() => {
                let groups = graph.groups.as_deref().filter(|_| !complement && problem == Problem::Color);
                let largest =
                    groups.iter().flat_map(|groups| (0..groups.order()).map(|group| groups.of(group).len())).max();
                let known = (largest.unwrap_or(0), groups.is_some());
                Self::of_colors(problem, colored_graph(graph, complement)?, known, budget, interrupt)
            }
            Input::Graph(graph) => Self::of_eligible(problem, graph, complement, initial, budget, interrupt),
            Input::Sets(sets) => Self::of_eligible(problem, &sets.overlaps, false, initial, budget, interrupt),
        };
        model.initial = initial.map(|initial| model.lower(initial));
        Ok(Self { given, ..model })
    }

    pub(super) fn plain(problem: Problem, order: usize, instance: ReducedInstance, scale: Scale) -> Self {
        Self {
            problem,
            order,
            instance,
            scale,
            eligible: None,
            kept: None,
            inverse: Default::default(),
            kernel: None,
            reduction: None,
            bound: Score::MAX,
            basis: Basis::Counting,
            is_first_fit: false,
            initial: None,
            given: None,
            given_classes: None,
            first_by: "initial",
            cutoff: Score::MIN,
            colors: Vec::new(),
        }
    }

    /// It is known that the graph needs `least` colors.
    pub(super) fn of_colors(
        problem: Problem,
        graph: Arc<Adjacency>,
        (least, has_groups): (usize, bool),
        budget: Option<ReductionBudget<'_>>,
        interrupt: Interrupt<'_>,
    ) -> Self {
        let (order, scale) = (graph.order(), Scale { offset: 0, factor: -1, decimals: 0 });
        match budget.filter(|_| !interrupt.is_due()) {
            _ if problem == Problem::SumColor => Self::plain(problem, order, ReducedInstance::Sums(graph), scale),
            None => {
                Self::plain(problem, order, ReducedInstance::Colors(ColorInstance { graph, least, has_groups }), scale)
            }
            Some(budget) => {
                let least = greedy_clique(&graph, None, interrupt).len().max(least);
                let reduction = Reduction::until(&graph, least, budget, interrupt);
                log::info!("with a bound of {least}, the reductions left {} vertices", reduction.kept.len());
                let (instance, kept) = (
                    ReducedInstance::Colors(ColorInstance { graph: reduction.kernel(&graph), least, has_groups }),
                    reduction.kept.to_vec(),
                );
                Self {
                    kept: Some(kept),
                    reduction: Some((graph, reduction)),
                    ..Self::plain(problem, order, instance, scale)
                }
            }
        }
    }

    /// Leaves out the vertices that may not be chosen. A cover has them all, so they add to its value.
    fn of_eligible(
        problem: Problem,
        graph: &Graph,
        complement: bool,
        initial: Option<&[u32]>,
        budget: Option<ReductionBudget<'_>>,
        interrupt: Interrupt<'_>,
    ) -> Self {
        let (order, excluded) = (graph.vertex_count(), graph.excluded(problem));
        if excluded.is_empty() {
            return Self::of_conflicts(problem, graph, complement, initial, budget, interrupt);
        }
        let eligible: Vec<u32> = (0..order as u32).filter(|vertex| excluded.binary_search(vertex).is_err()).collect();
        let units = |vertex: &u32| graph.weights.as_ref().map_or(1, |weights| weights.units[*vertex as usize]);
        let mut part = Graph::new(graph.adjacency.induced(&eligible), 0, Vec::new());
        let weights =
            |all: &Arc<Weights>| Weights { units: eligible.iter().map(units).collect(), decimals: all.decimals };
        part.weights = graph.weights.as_ref().map(weights).map(Arc::new);
        let initial = initial.map(|initial| places_among(&eligible, initial));
        let mut model = Self::of_conflicts(problem, &part, complement, initial.as_deref(), budget, interrupt);
        if problem == Problem::VertexCover {
            model.scale.offset += excluded.iter().map(units).sum::<i128>();
        }
        Self { order, eligible: Some(eligible), ..model }
    }

    /// The weights are divided by their common factor, so that equal ones get the searches without weights.
    fn of_conflicts(
        problem: Problem,
        graph: &Graph,
        complement: bool,
        initial: Option<&[u32]>,
        budget: Option<ReductionBudget<'_>>,
        interrupt: Interrupt<'_>,
    ) -> Self {
        let (order, input_weights) = (graph.vertex_count(), graph.weights.as_deref());
        let factor = input_weights.map_or(1, |weights| weights.common_factor());
        let weights = input_weights.map(|weights| weights.units.iter().map(|units| units / factor).collect::<Vec<_>>());
        let weights = weights.as_deref().filter(|weights| weights.iter().any(|&weight| weight != 1));
        let (decimals, total) = input_weights.map_or((0, order as i128), |all| (all.decimals, all.units.iter().sum()));
        let (offset, factor) = if problem == Problem::VertexCover { (total, -factor) } else { (0, factor) };
        let model = |instance, gain: Score| {
            Self::plain(
                problem,
                order,
                ReducedInstance::Conflicts(instance),
                Scale { offset: offset + factor * gain, factor, decimals },
            )
        };
        let is_clique = (problem == Problem::Clique) != complement;
        let weigh =
            |set: &[u32]| set.iter().map(|&vertex| weights.map_or(1, |all| all[vertex as usize])).sum::<Score>();
        let first_fit = || {
            let FirstFit { set, bound } = match is_clique {
                true => FirstFit::clique(&graph.adjacency, weights, interrupt),
                false => FirstFit::independent_set(&graph.adjacency, weights),
            };
            let set = initial.filter(|initial| weigh(initial) >= weigh(&set)).map_or(set, <[u32]>::to_vec);
            let gain = weigh(&set);
            let (kernel, plain) = (Kernel::taking(order, set, gain), model(CliqueProblem::without_conflicts(0), gain));
            Self { kept: Some(Vec::new()), kernel: Some(kernel), bound: bound - gain, is_first_fit: true, ..plain }
        };
        let conflicts = match is_clique {
            _ if interrupt.is_due() => return first_fit(),
            true if Core::is_sparse(&graph.adjacency) => {
                let also = initial.unwrap_or_default();
                let core = Core::until(SparseLimits::DEFAULT, &graph.adjacency, weights, also, interrupt);
                return core.map_or_else(first_fit, |Core { problem, kept }| Self { kept, ..model(problem, 0) });
            }
            true => Arc::new(graph.adjacency.complement()),
            false => graph.adjacency.clone(),
        };
        let reduce = |rules| {
            if interrupt.is_due() {
                return first_fit();
            }
            let Some((kernel, reduced)) =
                budget.clone().and_then(|budget| Kernel::of(&conflicts, weights, rules, budget))
            else {
                let (instance, kept) = CliqueProblem::numbered(conflicts.clone(), weights);
                return Self { kept, ..model(instance, 0) };
            };
            let (instance, places) = CliqueProblem::numbered(reduced.conflicts, reduced.weights.as_deref());
            let outer = |places: Vec<u32>| places.into_iter().map(|place| kernel.kept[place as usize]).collect();
            let (kept, plain) =
                (Some(places.map_or_else(|| kernel.kept.clone(), outer)), model(instance, kernel.offset));
            Self { kept, kernel: Some(kernel), bound: reduced.bound, basis: Basis::Reductions, ..plain }
        };
        let model = reduce(Rules::All);
        let loses = |initial: &[u32]| weigh(&model.raise(&model.lower(initial))) < weigh(initial);
        if initial.is_some_and(loses) { reduce(Rules::Gentle) } else { model }
    }
}

pub(in crate::api) fn colored_graph(graph: &Graph, complement: bool) -> Result<Arc<Adjacency>, Error> {
    let (limit, order) = (Adjacency::MATRIX_LIMIT, graph.vertex_count());
    match complement {
        false => Ok(graph.adjacency.clone()),
        true if graph.adjacency.fits_matrix() => Ok(Arc::new(graph.adjacency.complement())),
        true => Err(Error::Usage(format!("the complement is colored for at most {limit} vertices, not {order}"))),
    }
}

/// A valid solution as the team writes it, but still in the input's vertices. A set is ascending.
pub(super) fn encode(problem: Problem, order: usize, solution: &Solution) -> Vec<u32> {
    match solution {
        Solution::Classes(classes) => {
            let mut coloring = vec![0; order];
            for (class, color) in classes.iter().filter(|class| !class.is_empty()).zip(0..) {
                class.iter().for_each(|&vertex| coloring[vertex] = color);
            }
            coloring
        }
        Solution::Vertices(vertices) => {
            let chosen = if problem == Problem::VertexCover { &others(order, vertices) } else { vertices };
            let mut chosen: Vec<u32> = chosen.iter().map(|&vertex| vertex as u32).collect();
            chosen.sort_unstable();
            chosen
        }
    }
}
