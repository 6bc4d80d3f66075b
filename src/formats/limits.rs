//! The limit that all readers of text share.

/// The longest line, record or XML token. A graph6 line of this length has 28,000 vertices.
pub(super) const LONGEST_LINE: usize = 1 << 26;
