//! Numbers as people read them.

/// Three significant digits, or all of the whole part.
pub(super) fn figure(number: f64) -> String {
    let decimals = if number > 0.0 { (2.0 - number.log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
    format!("{number:.0$}", decimals as usize)
}

/// A count with a metric prefix, such as `1.5M`.
pub(super) fn rounded(count: f64) -> String {
    let unit = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")].into_iter().find(|&(unit, _)| count >= unit);
    unit.map_or_else(|| format!("{count:.0}"), |(unit, prefix)| format!("{:.1}{prefix}", count / unit))
}
