//! How many independent sets a random graph has by chance. Orders and sizes may be fractions, and the results are logarithms.

/// The ways to choose. There are none if `chosen` is a whole number above `all`.
pub fn ln_choices(all: f64, chosen: f64) -> f64 {
    let ln_factorial = |count: f64| libm::lgamma(count + 1.0);
    ln_factorial(all) - ln_factorial(chosen) - ln_factorial(all - chosen)
}

/// The expected number of independent sets of this size.
pub fn ln_sets(order: f64, density: f64, size: f64) -> f64 {
    ln_choices(order, size) + size * (size - 1.0) / 2.0 * libm::log1p(-density.clamp(1e-9, 1.0 - 1e-9))
}

/// The same for those with one given vertex.
pub fn ln_sets_at_a_vertex(order: f64, density: f64, size: f64) -> f64 {
    ln_sets(order, density, size) + libm::log(size / order)
}

#[test]
fn the_expected_sets_are_the_mean_over_all_graphs_of_five_vertices() {
    let pairs: Vec<u32> = (0..5).flat_map(|high| (0..high).map(move |low| 1 << high | 1 << low)).collect();
    let density: f64 = 0.3;
    for size in 1..=6 {
        let (mut all, mut at_a_vertex) = (0.0, 0.0);
        for edges in 0u32..1 << 10 {
            let count = edges.count_ones() as i32;
            let chance = density.powi(count) * (1.0 - density).powi(10 - count);
            let is_independent = |set: &u32| (0..10).all(|at| edges >> at & 1 == 0 || set & pairs[at] != pairs[at]);
            for set in (0u32..32).filter(|set| set.count_ones() == size).filter(is_independent) {
                all += chance;
                at_a_vertex += chance * f64::from(set & 1);
            }
        }
        assert!((libm::exp(ln_sets(5.0, density, size.into())) - all).abs() < 1e-9, "{size}");
        assert!((libm::exp(ln_sets_at_a_vertex(5.0, density, size.into())) - at_a_vertex).abs() < 1e-9, "{size}");
    }
}
