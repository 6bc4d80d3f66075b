//! Checks a solution against the input.

use super::Options;
use super::constrained::ConstrainedInput;
use crate::{Distances, Error, Graph, Input, Problem, Solution, Value};

/// Checks a solution, and returns its value. For a sum of colors, the first class has color 1.
///
/// # Errors
///
/// [`Error::InvalidSolution`], which names the first violation by its labels, and [`Error::Usage`] if the input
/// is not one of this problem. [`Error::Input`] if the problem takes weights, and those of the file were faulty.
pub fn verify<'a>(problem: Problem, input: impl Into<Input<'a>>, solution: &Solution) -> Result<Value, Error> {
    let input = input.into();
    check_input(problem, input, false)?;
    check(problem, input, false, solution).map_err(Error::InvalidSolution)
}

/// The same under the options' [`constraints`](Options::constraints) and [`complement`](Options::complement).
///
/// # Errors
///
/// As for [`verify`], and [`Error::Usage`] for constraints that contradict each other or do not fit the input.
pub fn verify_with<'a>(
    problem: Problem,
    input: impl Into<Input<'a>>,
    solution: &Solution,
    options: &Options,
) -> Result<Value, Error> {
    Verifier::new(problem, input.into(), options)?.check(solution).map_err(Error::InvalidSolution)
}

/// A problem on an input that suits it.
pub(super) struct Verifier<'a> {
    pub problem: Problem,
    pub input: Input<'a>,
    pub complement: bool,
    pub constrained: Option<ConstrainedInput<'a>>,
}

impl<'a> Verifier<'a> {
    pub fn new(problem: Problem, input: Input<'a>, options: &'a Options) -> Result<Self, Error> {
        let (complement, constraints) = (options.complement, &options.constraints);
        check_input(problem, input, complement)?;
        let constrained = match (problem, input) {
            _ if constraints.is_empty() => None,
            (Problem::Color, Input::Graph(graph)) => {
                Some(ConstrainedInput::new(graph, complement, constraints).map_err(Error::Usage)?)
            }
            _ => return Err(Error::Usage(format!("constraints are for `color`, not for `{problem}`"))),
        };
        Ok(Self { problem, input, complement, constrained })
    }

    pub fn check(&self, solution: &Solution) -> Result<Value, String> {
        self.constrained.iter().try_for_each(|constrained| constrained.check_colors(solution))?;
        self.check_with_any_colors(solution)
    }

    /// A search for a given number of colors comes down from more, and a checkpoint may hold such a coloring.
    pub fn check_with_any_colors(&self, solution: &Solution) -> Result<Value, String> {
        match &self.constrained {
            Some(constrained) => constrained.check(solution).map(|(value, _)| value),
            None => check(self.problem, self.input, self.complement, solution),
        }
    }
}

/// Whether the problem can be solved on this input, or on its complement.
pub(crate) fn check_input(problem: Problem, input: Input<'_>, complement: bool) -> Result<(), Error> {
    if let Some(fault) = input.graph().and_then(|graph| graph.weight_fault.as_ref()).filter(|_| problem.takes_weights())
    {
        return Err(fault.error());
    }
    let fault = match (problem, input) {
        (Problem::SetPacking | Problem::Diversity, _) if complement => "has no complement",
        (Problem::Diversity, Input::Distances(distances)) if distances.size().is_none() => {
            "needs the number of elements to choose"
        }
        (Problem::SetPacking, Input::Sets(_)) | (Problem::Diversity, Input::Distances(_)) => return Ok(()),
        (Problem::SetPacking, _) => "takes a `SetSystem`",
        (Problem::Diversity, _) => "takes `Distances`",
        (_, Input::Graph(_)) => return Ok(()),
        _ => "takes a `Graph`",
    };
    Err(Error::Usage(format!("`{problem}` {fault}")))
}

/// Checks a solution on an input that has passed [`check_input`].
pub(crate) fn check(
    problem: Problem,
    input: Input<'_>,
    complement: bool,
    solution: &Solution,
) -> Result<Value, String> {
    let groups = match (problem.is_coloring(), solution) {
        (true, Solution::Classes(classes)) => classes.as_slice(),
        (true, _) => return Err("this is a set of vertices, not a coloring".into()),
        (false, Solution::Vertices(vertices)) => std::slice::from_ref(vertices),
        (false, _) => return Err("this is a coloring, not a set".into()),
    };
    let (labels, noun) = (input.labels(), input.noun());
    let mut listed = vec![false; labels.len()];
    for &vertex in groups.iter().flatten() {
        let seen = listed.get_mut(vertex).ok_or_else(|| format!("{noun} number {vertex} is not in the input"))?;
        if std::mem::replace(seen, true) {
            return Err(format!("{noun} {} is listed twice", labels.get(vertex).word()));
        }
    }
    if let Some(graph) = input.graph() {
        let is_cover = problem == Problem::VertexCover;
        let mut excluded = graph.excluded(problem).into_iter().map(|vertex| vertex as usize);
        if let Some(vertex) = excluded.find(|&vertex| listed[vertex] != is_cover) {
            let fault = if is_cover { "is not in the cover" } else { "may not be chosen" };
            return Err(format!("{noun} {} {}, and {fault}", labels.get(vertex).word(), graph.exclusion(vertex)));
        }
    }
    match input {
        Input::Distances(distances) => check_choice(distances, &groups[0]),
        Input::Sets(sets) => match sets.first_overlap(&groups[0]) {
            Some((a, b, item)) => {
                Err(format!("sets {} and {} share item {}", labels.get(a), labels.get(b), item.word()))
            }
            None => Ok(weight(&sets.overlaps, &groups[0])),
        },
        Input::Graph(graph) => {
            let unlisted: Vec<usize> = (0..listed.len()).filter(|&vertex| !listed[vertex]).collect();
            check_edges(problem, graph, complement, groups, &unlisted)?;
            Ok(match problem {
                Problem::Color => Value::whole(groups.iter().filter(|class| !class.is_empty()).count() as i128),
                Problem::SumColor => {
                    Value::whole(groups.iter().zip(1..).map(|(class, color)| class.len() as i128 * color).sum())
                }
                _ => weight(graph, &groups[0]),
            })
        }
    }
}

fn narrow(vertices: &[usize]) -> Vec<u32> {
    vertices.iter().map(|&vertex| vertex as u32).collect()
}

fn weight(graph: &Graph, vertices: &[usize]) -> Value {
    graph.weights.as_ref().map_or(Value::whole(vertices.len() as i128), |weights| weights.sum(vertices))
}

fn check_choice(distances: &Distances, chosen: &[usize]) -> Result<Value, String> {
    match distances.size() {
        Some(size) if size != chosen.len() => Err(format!("it has {} elements, and should have {size}", chosen.len())),
        _ => Ok(Value::new(distances.matrix.total(&narrow(chosen)), distances.decimals)),
    }
}

fn check_edges(
    problem: Problem,
    graph: &Graph,
    complement: bool,
    groups: &[Vec<usize>],
    unlisted: &[usize],
) -> Result<(), String> {
    const ONE_COLOR: &str = "are adjacent and have one color";
    // The first pair that is adjacent, or with `adjacent` false the first that is not.
    let pair = |vertices: &[usize], adjacent: bool| {
        let mut vertices = narrow(vertices);
        vertices.sort_unstable();
        if adjacent == complement {
            graph.adjacency.gap_within(&vertices)
        } else {
            graph.adjacency.edge_within(&vertices)
        }
    };
    let (violation, fault) = match problem {
        Problem::Clique => (pair(&groups[0], false), "are not adjacent"),
        Problem::IndependentSet => (pair(&groups[0], true), "are adjacent"),
        Problem::VertexCover => (pair(unlisted, true), "are adjacent, and neither is in the cover"),
        _ if !unlisted.is_empty() => return Err(format!("vertex {} has no color", graph.label(unlisted[0]).word())),
        _ if complement => (groups.iter().filter_map(|class| pair(class, true)).min(), ONE_COLOR),
        _ => {
            (graph.adjacency.edge_within_any(&groups.iter().map(|class| narrow(class)).collect::<Vec<_>>()), ONE_COLOR)
        }
    };
    let place = if complement { " in the complement" } else { "" };
    violation.map_or(Ok(()), |(a, b)| {
        Err(format!("vertices {} and {} {fault}{place}", graph.label(a).word(), graph.label(b).word()))
    })
}
