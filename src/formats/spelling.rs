//! Labels that are one name, spelled in two ways: in another Unicode form, with other blanks, or as `5` and `5.0`.
//!
//! Labels change only where two such spellings meet. Elsewhere they stay as the file has them, since their order
//! decides the fingerprint, and stored solutions hold them.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::text::quoted;
use crate::Value;
use crate::graph::{Labels, Namer};

/// Zero-width blanks and the soft hyphen, which come with text that is copied from a page.
const INVISIBLE: [char; 4] = ['\u{200b}', '\u{2060}', '\u{feff}', '\u{ad}'];

/// `5` for `5.0`, as pandas writes the whole numbers of a column that has gaps, and `100000` for R's `1e+05`. Anything
/// else stays.
pub(super) fn as_whole(label: &[u8]) -> Cow<'_, [u8]> {
    let digits = label.strip_prefix(b"-").unwrap_or(label);
    let starts_plain = matches!(digits, [b'1'..=b'9', ..] | [b'0', b'.', ..]);
    // `1E2` is more likely a name.
    let is_float = starts_plain && digits.iter().any(|byte| b".+".contains(byte));
    let whole = is_float.then(|| Value::parse(label, false).ok()?.as_integer()).flatten();
    whole
        .filter(|whole| whole.unsigned_abs() < 1 << 53)
        .map_or(label.into(), |whole| whole.to_string().into_bytes().into())
}

/// The one spelling that stands for all those of a name.
pub(super) fn normal(label: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii_graphic() || byte == b' ';
    let mut normal = Cow::Borrowed(label);
    if !label.bytes().all(is_plain) || label.trim().len() < label.len() || label.contains("  ") {
        let visible: String = label.nfc().filter(|letter| !INVISIBLE.contains(letter)).map(narrow).collect();
        normal = visible.split_whitespace().collect::<Vec<_>>().join(" ").into();
    }
    match as_whole(normal.as_bytes()) {
        Cow::Owned(digits) => String::from_utf8_lossy(&digits).into_owned().into(),
        Cow::Borrowed(_) => normal,
    }
}

/// The ASCII letter for one of the full-width forms that East Asian keyboards type.
fn narrow(letter: char) -> char {
    let ascii = u32::from(letter).checked_sub(0xfee0).filter(|code| (0x21..0x7f).contains(code));
    ascii.and_then(char::from_u32).unwrap_or(letter)
}

/// Like [`Namer::finish`], but with one vertex for all the spellings of a name. Labels that differ in letter case stay
/// apart, with a warning.
pub(super) fn finish(namer: Namer, lists: &mut [&mut [u32]], warnings: &mut Vec<String>) -> Labels {
    let mut labels = namer.finish(lists);
    if let Labels::Texts(texts) = &labels
        && let Some([a, b]) = two_alike(texts, normal)
    {
        let shown =
            |label: &str| quoted(if label.is_ascii() { label.to_owned() } else { label.escape_default().to_string() });
        warnings.push(format!("took {} and {} for one label, and likewise any other such pair", shown(a), shown(b)));
        let mut namer = Namer::default();
        let mut vertices: Vec<u32> = texts.iter().map(|text| namer.ticket(&normal(text))).collect();
        labels = namer.finish(&mut [&mut vertices]);
        lists.iter_mut().flat_map(|list| list.iter_mut()).for_each(|vertex| *vertex = vertices[*vertex as usize]);
    }
    warnings.extend(case_warning(&labels));
    labels
}

pub(super) fn case_warning(labels: &Labels) -> Option<String> {
    let Labels::Texts(texts) = labels else { return None };
    let [a, b] = two_alike(texts, lower_case)?;
    let difference = if a.ends_with('.') == b.ends_with('.') { "letter case" } else { "a full stop or letter case" };
    Some(format!("{} and {} differ only in {difference}, and were kept apart", quoted(a), quoted(b)))
}

/// A label in lower case, and without a full stop at its end.
fn lower_case(label: &str) -> Cow<'_, str> {
    let label = label.trim_end_matches('.');
    if label.contains(char::is_uppercase) { label.to_lowercase().into() } else { label.into() }
}

/// Two of these ascending labels that have the same key. A key is its own key.
fn two_alike(texts: &[String], key: fn(&str) -> Cow<'_, str>) -> Option<[&str; 2]> {
    let mut changed = HashMap::new();
    texts.iter().find_map(|text| {
        let key = Some(key(text)).filter(|key| key != text)?;
        let unchanged =
            texts.binary_search_by(|other| other.as_str().cmp(&key)).ok().map(|place| texts[place].as_str());
        unchanged.or_else(|| changed.insert(key, text.as_str())).map(|other| [other, text.as_str()])
    })
}

/// Finds the vertices that a side file or a solution names, in any spelling.
#[cfg(feature = "cli")]
pub(super) struct LabelIndex<'a> {
    labels: &'a Labels,
    /// The vertices whose label is not in its normal spelling, by that spelling.
    respelled: std::cell::OnceCell<HashMap<Cow<'a, str>, usize>>,
}

#[cfg(feature = "cli")]
impl<'a> LabelIndex<'a> {
    pub fn new(labels: &'a Labels) -> Self {
        Self { labels, respelled: Default::default() }
    }

    pub fn find(&self, label: &str) -> Option<usize> {
        let exact = |label: &str| self.labels.find(&crate::Label::Text(label.to_owned()));
        let respell = || {
            let texts = if let Labels::Texts(texts) = self.labels { texts.as_slice() } else { &[] };
            texts.iter().map(|text| normal(text)).zip(0..).filter(|(key, vertex)| *key != texts[*vertex]).collect()
        };
        exact(label).or_else(|| {
            let key = normal(label);
            exact(&key).or_else(|| self.respelled.get_or_init(respell).get(key.as_ref()).copied())
        })
    }
}
