//! Collects memberships, and joins the vertices that share a group.

use super::missing::{self, Likeness};
use crate::formats::spelling;
use crate::formats::table::cell_list::entries;
use crate::formats::table::{Row, Selection, Table};
use crate::graph::{Builder, Lists, Namer};
use crate::{Error, Graph, ReadOptions};

pub(crate) const IGNORED_VALUES: &str =
    "took no weights from the entries: a conflict counts once for each shared group";

/// What `--group-by row` and `--group-by column` make a group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    Row,
    Column,
}

impl Axis {
    pub fn named(word: &str) -> Option<Self> {
        match word.to_ascii_lowercase().as_str() {
            "row" | "rows" => Some(Self::Row),
            "column" | "columns" => Some(Self::Column),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Row { "row" } else { "column" }
    }
}

/// Groups and vertices have separate labels, so student 7 is not exam 7.
#[derive(Default)]
pub(super) struct Groups {
    pub names: Namer,
    pub vertices: Namer,
    /// The two tickets of each membership.
    groups: Vec<u32>,
    members: Vec<u32>,
    /// Vertices that are in the graph even if no group has them.
    pub lone: Vec<u32>,
}

impl Groups {
    #[inline]
    pub fn add(&mut self, group: u32, member: u32) -> Result<(), String> {
        self.groups.push(group);
        self.members.push(member);
        Builder::admit_listed(self.members.len())
    }

    /// The ticket of a group that has only a number.
    pub fn number(&mut self, number: u64) -> u32 {
        Namer::ticket_of_number(number).unwrap_or_else(|| self.names.ticket(&number.to_string()))
    }

    /// Adds the vertices that a cell lists to the graph, and to the group if there is one.
    pub fn add_cell(&mut self, group: Option<u32>, cell: &str, options: &ReadOptions) -> Result<(), String> {
        for entry in entries(cell, options.split.as_deref()) {
            let member = self.vertices.ticket(entry);
            match group {
                Some(group) => self.add(group, member)?,
                None => self.lone.push(member),
            }
        }
        Ok(())
    }

    /// Whether one of these cells of a row is a vertex.
    pub fn has_any(&self, row: &Row, members: &Selection) -> bool {
        members.of(row).any(|column| self.vertices.find(&row.label(column)).is_some())
    }

    /// Leaves out the groups and members that are `NA` or the like. In rows that are padded, such a word is no name
    /// even among other codes, if a group has it twice.
    pub fn drop_missing(&mut self, options: &ReadOptions, warnings: &mut Vec<String>) {
        let pairs: Vec<(u32, u32)> = self.groups.iter().copied().zip(self.members.iter().copied()).collect();
        let is_padding = |ticket| pairs.windows(2).any(|two| two[0] == two[1] && two[0].1 == ticket);
        let is_gap = |ticket, likeness| likeness != Likeness::Like || is_padding(ticket);
        let no_members = missing::tickets(&mut self.vertices, options, warnings, is_gap);
        let no_groups = missing::tickets(&mut self.names, options, warnings, |_, likeness| likeness != Likeness::Like);
        self.lone.extend(pairs.iter().filter(|(group, _)| no_groups.contains(group)).map(|&(_, member)| member));
        self.lone.retain(|member| !no_members.contains(member));
        let kept =
            pairs.into_iter().filter(|(group, member)| !no_groups.contains(group) && !no_members.contains(member));
        (self.groups, self.members) = kept.unzip();
    }

    /// `group_by` is the column of the groups' names, or the axis. A message calls a group `noun`.
    pub fn graph(mut self, table: &mut Table<'_>, group_by: String, noun: &str) -> Result<Graph, Error> {
        let names = spelling::finish(self.names, &mut [&mut self.groups], &mut table.warnings);
        let labels = spelling::finish(self.vertices, &mut [&mut self.members, &mut self.lone], &mut table.warnings);
        (table.read_as.group_by, table.read_as.groups) = (Some(group_by), Some(names.len()));
        let pairs = self.groups.iter().zip(&self.members).map(|(&group, &member)| [group, member]);
        Graph::grouped(Lists::from_pairs(names.len(), pairs), noun, &names, labels)
            .map_err(|cause| table.refusal(cause))
    }
}
