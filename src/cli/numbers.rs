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

/// A time in its two largest units, such as `2 d 3 h`.
pub(super) fn duration(seconds: f64) -> String {
    match seconds as u64 {
        0..60 => format!("{} s", figure(seconds)),
        whole @ 60..3600 => format!("{} min {} s", whole / 60, whole % 60),
        whole @ 3600..86_400 => format!("{} h {} min", whole / 3600, whole % 3600 / 60),
        whole => format!("{} d {} h", whole / 86_400, whole % 86_400 / 3600),
    }
}

/// Seconds since 1970 as a date and time in UTC. None after the year 9999, which RFC 3339 cannot write.
pub(super) fn date(seconds: u64) -> Option<String> {
    const YEAR_10000: u64 = 253_402_300_800;
    let time = || std::time::UNIX_EPOCH + std::time::Duration::from_secs(seconds);
    (seconds < YEAR_10000).then(|| humantime::format_rfc3339_seconds(time()).to_string())
}
