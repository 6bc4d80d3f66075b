//! A VeriPB proof that no set without conflicts is heavier than the answer (after Gocht and others 2020).
//!
//! It is the log of a plain branch and bound on the whole input, since the team's search and the reductions reason in ways
//! that this does not express. A node covers its candidates by classes whose members all conflict. The proof derives for each
//! class that a set has one member at most, and adds these to the constraint that the answer must be beaten. After the
//! branches, unit propagation then shows that the node's vertices are not all chosen.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::Path;

use super::document::Evidence;
use super::{VERIPB_SUFFIXES, out_of_time, write};
use crate::graph::Adjacency;
use crate::output_path::with_suffix;
use crate::{Graph, Outcome, Problem, Solution};
use engine::contract::{Interrupt, PacedInterrupt};
use engine::simd::{BitSet, bits};

/// The formula has a line for each conflict, and the search a level of recursion for each vertex of a set. These limits and
/// that of the proof's size are choices.
const MOST_VERTICES: usize = 3000;
const MOST_BYTES: usize = 2_000_000_000;

pub(super) fn evidence(
    run: &Outcome,
    graph: &Graph,
    path: &Path,
    complement: bool,
    interrupt: Interrupt<'_>,
) -> Result<Evidence<u32>, String> {
    let (Solution::Vertices(answer), true) = (&run.solution, run.optimal) else {
        return Err(format!("the bound of `{}` has one only once the answer is proved optimal", run.problem));
    };
    let (weight, excluded) =
        (|vertex: u32| graph.weights.as_ref().map_or(1, |all| all.units[vertex as usize]), graph.excluded(run.problem));
    let counts = |vertex: &u32| weight(*vertex) > 0 && excluded.binary_search(vertex).is_err();
    let mut vertices = Vec::from_iter((0..graph.vertex_count() as u32).filter(counts));
    if vertices.len() > MOST_VERTICES {
        return Err(format!("a VeriPB proof is written for at most {MOST_VERTICES} vertices"));
    }
    let is_clique = (run.problem == Problem::Clique) != complement;
    let degree = |vertex: u32| i64::from(graph.adjacency.degrees()[vertex as usize]);
    vertices.sort_by_key(|&vertex| (-weight(vertex), if is_clique { -degree(vertex) } else { degree(vertex) }));
    let conflicts = graph.adjacency.induced(&vertices);
    let conflicts = if is_clique { conflicts.complement() } else { conflicts };
    let weights = Vec::from_iter(vertices.iter().map(|&vertex| weight(vertex)));
    let is_chosen =
        |&vertex: &u32| answer.binary_search(&(vertex as usize)).is_ok() != (run.problem == Problem::VertexCover);
    let chosen = Vec::from_iter(vertices.iter().map(is_chosen));
    let [formula, proof] = VERIPB_SUFFIXES.map(|suffix| with_suffix(path, suffix));
    write(&proof, |out| Prover::new(&conflicts, &weights, out, interrupt).prove(&chosen))?;
    write(&formula, |out| {
        writeln!(out, "* #variable= {} #constraint= {}", weights.len(), conflicts.edges())?;
        let terms = weights.iter().zip(1..).map(|(weight, variable)| format!(" -{weight} x{variable}"));
        writeln!(out, "min:{} ;", String::from_iter(terms))?;
        conflicts.try_for_edges(|a, b| writeln!(out, "1 ~x{} 1 ~x{} >= 1 ;", a + 1, b + 1))
    })?;
    Ok(Evidence::Veripb(vertices))
}

struct Prover<'a> {
    conflicts: &'a Adjacency,
    weights: &'a [i128],
    /// For each vertex, the conflicts in the formula that come before its own.
    offsets: Vec<usize>,
    /// The number of the last constraint.
    last: usize,
    chosen: Vec<usize>,
    out: &'a mut dyn Write,
    written: usize,
    interrupt: (Interrupt<'a>, PacedInterrupt<'a>),
}

impl<'a> Prover<'a> {
    fn new(conflicts: &'a Adjacency, weights: &'a [i128], out: &'a mut dyn Write, interrupt: Interrupt<'a>) -> Self {
        let mut offsets = vec![0];
        for vertex in 0..conflicts.order() {
            let later = conflicts.lists().of(vertex).iter().filter(|&&other| other as usize > vertex).count();
            offsets.push(offsets[vertex] + later);
        }
        let (last, interrupt) = (conflicts.edges() as usize, (interrupt, interrupt.paced()));
        Self { conflicts, weights, offsets, last, chosen: Vec::new(), out, written: 0, interrupt }
    }

    /// The number of the constraint for two vertices that conflict, of which the first is the lower.
    fn conflict(&self, a: usize, b: usize) -> usize {
        let neighbors = self.conflicts.lists().of(a);
        self.offsets[a + 1] + 1 + neighbors.partition_point(|&other| (other as usize) < b) - neighbors.len()
    }

    fn emit(&mut self, lines: &str) -> io::Result<()> {
        self.written += lines.len();
        if self.written > MOST_BYTES {
            return Err(io::Error::other(format!("it takes more than {} GB", MOST_BYTES as f64 / 1e9)));
        } else if self.interrupt.1.is_due_before(20 * lines.len()) {
            return Err(io::Error::other(out_of_time(self.interrupt.0)));
        }
        self.out.write_all(lines.as_bytes())
    }

    fn prove(mut self, answer: &[bool]) -> io::Result<()> {
        let literals = answer.iter().zip(1..).map(|(&is_in, at)| format!(" {}x{at}", if is_in { "" } else { "~" }));
        self.emit(&format!(
            "pseudo-Boolean proof version 3.0\nf {};\nsoli{};\n",
            self.last,
            String::from_iter(literals)
        ))?;
        self.last += 1;
        let best: i128 = self.weights.iter().zip(answer).filter(|&(_, &is_in)| is_in).map(|(weight, _)| weight).sum();
        self.node(BitSet::full(self.weights.len()), best)?;
        self.emit(&format!("output NONE;\nconclusion BOUNDS {0} {0};\nend pseudo-Boolean proof;\n", -best))
    }

    /// Derives that not all the chosen vertices are in a better set. They weigh `gap` less than the answer.
    fn node(&mut self, mut candidates: BitSet, gap: i128) -> io::Result<()> {
        if gap < 0 {
            return Err(io::Error::other("the answer is not optimal, which is a fault of this program"));
        }
        let ((sum, branches), mut spent) = (self.cover(&candidates, gap), String::new());
        for vertex in branches.to_list().into_iter().rev().map(|vertex| vertex as usize) {
            candidates.remove(vertex);
            let mut rest = candidates.clone();
            rest.subtract(self.conflicts.matrix().row(vertex));
            self.chosen.push(vertex);
            self.node(rest, gap - self.weights[vertex])?;
            self.chosen.pop();
            _ = write!(spent, " {}", self.last);
        }
        let mut lines = String::new();
        if !sum.is_empty() {
            self.last += 1;
            _ = write!(spent, " {}", self.last);
            _ = writeln!(lines, "pol {}{sum};", self.conflicts.edges() + 1);
        }
        self.last += 1;
        lines.push_str("rup");
        self.chosen.iter().for_each(|vertex| _ = write!(lines, " 1 ~x{}", vertex + 1));
        lines.push_str(" >= 1;\n");
        if !spent.is_empty() {
            _ = writeln!(lines, "del id{spent};");
        }
        self.emit(&lines)
    }

    /// Covers the candidates' weights by classes that weigh `gap` in all. Returns the steps that add up their constraints, and
    /// the vertices that are not covered.
    fn cover(&self, candidates: &BitSet, mut gap: i128) -> (String, BitSet) {
        let (mut left, mut uncovered, mut sum) = (candidates.clone(), self.weights.to_vec(), String::new());
        let (mut joinable, mut class) = (left.clone(), Vec::new());
        while gap > 0 && bits::iter(&left).next().is_some() {
            joinable.assign(&left);
            class.clear();
            while let Some(member) = { bits::iter(&joinable).next() } {
                class.push(member);
                joinable.intersect(self.conflicts.matrix().row(member));
            }
            let weight = class.iter().map(|&member| uncovered[member]).fold(gap, i128::min);
            for (count, &member) in class.iter().enumerate() {
                uncovered[member] -= weight;
                if uncovered[member] == 0 {
                    left.remove(member);
                }
                // If at most one of so many is chosen, and the next conflicts with each, at most one of them all is.
                _ = if count > 2 { write!(sum, " {} *", count - 1) } else { Ok(()) };
                for &earlier in &class[..count] {
                    _ = write!(sum, " {}{}", self.conflict(earlier, member), if count > 1 { " +" } else { "" });
                }
                _ = if count > 1 { write!(sum, " {count} d") } else { Ok(()) };
            }
            _ = match class.len() {
                1 => Ok(()),
                _ if weight == 1 => write!(sum, " +"),
                _ => write!(sum, " {weight} * +"),
            };
            gap -= weight;
        }
        (sum, left)
    }
}
