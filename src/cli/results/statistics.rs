//! Estimates with their 95% confidence intervals. Times to a target are far from normal, and a miss only says
//! "longer than the limit", so the median's interval comes from the order of the runs alone.

/// The normal quantile of 97.5%.
const Z: f64 = 1.959_964;
/// Student's, for the degrees of freedom at which its series in the normal one is still poor.
const STUDENT: [f64; 4] = [12.706, 4.303, 3.182, 2.776];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::cli) struct Estimate {
    pub value: f64,
    /// None with too few runs.
    pub interval: Option<[f64; 2]>,
}

/// With Wilson's score interval. There must be a run.
pub(super) fn rate(hits: usize, runs: usize) -> Estimate {
    let (value, runs) = (hits as f64 / runs as f64, runs as f64);
    let spread = Z * (value * (1.0 - value) / runs + Z * Z / (4.0 * runs * runs)).sqrt();
    let end = |spread: f64| ((value + Z * Z / (2.0 * runs) + spread) / (1.0 + Z * Z / runs) * 1e9).round() / 1e9;
    Estimate { value, interval: Some([end(-spread).abs(), end(spread)]) }
}

/// With Student's interval.
pub(super) fn mean(values: &[f64]) -> Option<Estimate> {
    let (freedom, count) = (values.len().checked_sub(1)?, values.len() as f64);
    let value = values[0] + values.iter().map(|value| value - values[0]).sum::<f64>() / count;
    let interval = freedom.checked_sub(1).map(|place| {
        let x = 1.0 / freedom as f64;
        let quantile = STUDENT.get(place).copied().unwrap_or(Z + x * (2.372 + x * (2.822 + x * (2.556 + x * 1.590))));
        let spread = quantile * (values.iter().map(|each| (each - value).powi(2)).sum::<f64>() * x / count).sqrt();
        [value - spread, value + spread]
    });
    Some(Estimate { value, interval })
}

/// With the interval between two of the values, which takes six of them. A miss is infinite.
pub(in crate::cli) fn median(mut values: Vec<f64>) -> Option<Estimate> {
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    // The binomial chance that at most `below` values are under the median, as logarithms so that it cannot underflow.
    let (mut term, mut tail) = (-(values.len() as f64) * std::f64::consts::LN_2, 0.0);
    let is_unlikely = |&below: &usize| {
        tail += term.exp();
        term += ((values.len() - below) as f64 / (below + 1) as f64).ln();
        tail <= 0.025
    };
    let interval = (0..values.len()).take_while(is_unlikely).last().map(|low| [values[low], values[last - low]]);
    Some(Estimate { value: f64::midpoint(values[last / 2], values[last.div_ceil(2)]), interval })
}

#[cfg(test)]
mod tests {
    use super::*;
    use engine::util::Random;

    fn is_close(estimate: Estimate, expected: [f64; 2]) -> bool {
        estimate.interval.unwrap().iter().zip(expected).all(|(end, expected)| (end - expected).abs() < 1e-3)
    }

    #[test]
    fn intervals_match_the_textbook_figures() {
        assert!(is_close(rate(8, 10), [0.4902, 0.9433]) && is_close(rate(0, 20), [0.0, 0.1611]));
        assert_eq!(rate(7, 7).interval.unwrap()[1], 1.0);
        assert!(is_close(mean(&[1.0, 2.0, 3.0]).unwrap(), [-0.4841, 4.4841]));
        assert!(is_close(mean(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]).unwrap(), [1.5367, 5.4633]));
        let ranks = |count: u32| median((1..=count).rev().map(f64::from).collect()).unwrap();
        assert_eq!(
            [5, 6, 10, 100].map(|count| ranks(count).interval),
            [None, Some([1.0, 6.0]), Some([2.0, 9.0]), Some([40.0, 61.0])]
        );
        assert_eq!((ranks(5).value, ranks(6).value, ranks(10_000).interval), (3.0, 3.5, Some([4902.0, 5099.0])));
        assert_eq!((median(vec![]), mean(&[]), mean(&[4.0]).unwrap().interval), (None, None, None));
    }

    #[test]
    fn the_interval_covers_the_median_of_times_that_a_limit_has_cut_off() {
        let mut random = Random::new(1, 0);
        let mut time = || Some(-(1.0 - random.fraction()).ln()).filter(|&time| time < 1.0).unwrap_or(f64::INFINITY);
        let intervals = (0..2000).map(|_| median((0..17).map(|_| time()).collect()).unwrap().interval.unwrap());
        let covered = intervals.filter(|[low, high]| (*low..=*high).contains(&std::f64::consts::LN_2)).count();
        assert!((1880..1980).contains(&covered), "{covered}");
    }
}
