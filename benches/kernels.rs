//! Steps per second of the kernels on one thread, on each SIMD level: `cargo bench`.

use chromaclique::{Distances, Graph, Input, Options, Problem, Run, SimdLevel};
use divan::Bencher;
use divan::counter::ItemsCount;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const LEVELS: [SimdLevel; 4] = [SimdLevel::Portable, SimdLevel::Avx2, SimdLevel::Avx512, SimdLevel::Neon];
const STEPS: u64 = 2_000_000;

fn main() {
    divan::main();
}

fn random_graph(order: usize, density: f64) -> Graph {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let pairs = (0..order).flat_map(|high| (0..high).map(move |low| (low, high)));
    Graph::from_edges(order, pairs.filter(|_| random.random_bool(density))).expect("the edges are in range")
}

fn weighted(graph: Graph) -> Graph {
    let weights = (1..=graph.vertex_count() as i64).map(|place| (place % 200 + 1).into());
    graph.with_weights(weights).expect("there is a weight for each vertex")
}

/// The thesis's large instances have distances from 0 to 9.
fn random_distances(count: usize, size: usize) -> Distances {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let distances = Distances::from_fn(count, |_, _| random.random_range(0..10).into());
    distances.and_then(|distances| distances.choosing(size)).expect("the size is in range")
}

/// Times a strategy. A level that the processor lacks is left out.
fn measure(bencher: Bencher, simd: SimdLevel, problem: Problem, strategy: &str, input: Input<'_>) {
    let mut options = Options::default();
    (options.simd, options.threads, options.time_limit) = (simd, Some(1), None);
    (options.strategies, options.max_steps) = (vec![strategy.to_owned()], Some(0));
    if Run::new(problem, input, &options).solve().is_ok() {
        options.max_steps = Some(STEPS);
        bencher.counter(ItemsCount::new(STEPS)).bench_local(|| Run::new(problem, input, &options).solve());
    }
}

macro_rules! kernels {
    ($($name:ident: $problem:ident, $strategy:literal, $input:expr;)*) => {$(
        #[divan::bench(args = LEVELS, sample_count = 5)]
        fn $name(bencher: Bencher, simd: SimdLevel) {
            measure(bencher, simd, Problem::$problem, $strategy, (&$input).into());
        }
    )*};
}

kernels! {
    legal_walk_2000_dense: Clique, "mnts", random_graph(2000, 0.9);
    legal_walk_4000: Clique, "mnts", random_graph(4000, 0.5);
    fixed_size_swaps_2000_dense: Clique, "amts", random_graph(2000, 0.9);
    penalties_800: Clique, "dls", random_graph(800, 0.65);
    weighted_walk_2000_dense: Clique, "mnts", weighted(random_graph(2000, 0.9));
    diversity_2000: Diversity, "mamep", random_distances(2000, 200);
    diversity_5000: Diversity, "mamep", random_distances(5000, 2500);
    sum_annealing_500: SumColor, "sum-anneal", random_graph(500, 0.5);
    coloring_500: Color, "head", random_graph(500, 0.5);
    coloring_1000: Color, "head", random_graph(1000, 0.5);
}
