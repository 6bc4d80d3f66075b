//! How a file was understood, so that its user can see a wrong reading before trusting the answer.

use serde::Serialize;

/// The choices that a reader made. An input that came from no file has none.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct ReadAs {
    /// The name that `--input-format` takes.
    pub format: String,
    /// What a table's rows stand for, such as `pairs` or `memberships`. Other formats have just one shape.
    pub shape: Option<&'static str>,
    pub sheet: Option<String>,
    /// The line of a table's header.
    pub header_line: Option<u64>,
    /// The rows below the header.
    pub rows: Option<u64>,
    /// The columns of vertices, items or coordinates. Each is given by its heading, or else by its number from 1.
    pub columns: Vec<String>,
    pub ignored_columns: Vec<String>,
    /// The column that names the groups, or `row` or `column`.
    pub group_by: Option<String>,
    pub groups: Option<usize>,
    /// The test that rows or entries had to pass to be edges.
    pub edge_if: Option<String>,
    /// The node attribute or the column that gave the labels.
    pub label: Option<String>,
    pub weights_column: Option<String>,
    /// The edges that repeat another, and whether the edges have weights, if those were kept.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parallel_edges: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edge_weights: Option<bool>,
}

impl ReadAs {
    /// For example: csv, memberships in `exam`, 20 groups by `student`, ignoring `grade`.
    #[cfg(feature = "cli")]
    pub fn describe(&self) -> String {
        use crate::formats::text::{counted, listed, quoted};
        let place = if self.columns.is_empty() { String::new() } else { format!(" in {}", listed(&self.columns)) };
        let groups = self.groups.zip(self.group_by.as_ref());
        let parts = [
            Some(self.format.clone()),
            self.sheet.as_ref().map(|sheet| format!("sheet {}", quoted(sheet))),
            self.shape.map(|shape| format!("{shape}{place}")),
            groups.map(|(count, column)| format!("{} by {}", counted(count, "group", "groups"), quoted(column))),
            self.edge_if.as_ref().map(|test| format!("an edge if {}", quoted(test))),
            self.label.as_ref().map(|label| format!("labels from {}", quoted(label))),
            self.parallel_edges
                .filter(|&count| count > 0)
                .map(|count| counted(count, "parallel edge", "parallel edges")),
            (self.edge_weights == Some(true) && self.weights_column.is_none()).then(|| "edge weights".into()),
            self.weights_column.as_ref().map(|column| format!("weights from {}", quoted(column))),
            (!self.ignored_columns.is_empty()).then(|| format!("ignoring {}", listed(&self.ignored_columns))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}
