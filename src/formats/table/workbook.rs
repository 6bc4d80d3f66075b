//! A sheet of an `.xlsx` workbook as rows of text, in the form in which the cells would be typed.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::{Row, heading};
use crate::Error;
use crate::formats::source::Source;
use crate::formats::text::{self, listed, quoted};

/// A workbook is held in memory, and so are the cells of its sheet, with the empty ones between them.
const MOST_BYTES: u64 = 1 << 30;
const MOST_CELLS: usize = 50_000_000;

pub(super) struct Sheet {
    pub name: String,
    pub rows: Vec<Row>,
    pub warning: Option<String>,
}

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// Whether a file is a zip archive, as a workbook is.
pub(crate) fn starts(source: &Source<'_>) -> bool {
    source.head().starts_with(b"PK\x03\x04")
}

/// Without a `wanted` sheet it is the first visible one that has two rows of two cells, or else the first that has any.
pub(super) fn read(source: &mut Source<'_>, wanted: Option<&str>) -> Result<Sheet, Error> {
    let mut workbook = open(source)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets = sheets.filter(|sheet| wanted.is_some() || sheet.visible == SheetVisible::Visible);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let mut read = |name: &String| {
        let rows =
            rows(&mut workbook, name).map_err(|cause| source.refusal(format!("sheet {} {cause}", quoted(name))))?;
        Ok(Sheet { name: name.clone(), rows, warning: None })
    };
    if let Some(wanted) = wanted {
        let alike = || names.iter().find(|name| heading::is_alike(name.as_bytes(), wanted.as_bytes()));
        let numbered = || names.get((text::whole(wanted.as_bytes())? as usize).checked_sub(1)?);
        let name = names.iter().find(|&name| name == wanted).or_else(alike).or_else(numbered);
        let all = names.iter().map(quoted).collect::<Vec<_>>().join(", ");
        return read(
            name.ok_or_else(|| source.refusal(format!("there is no sheet {}: the sheets are {all}", quoted(wanted))))?,
        );
    }
    let (mut chosen, is_table) = (None, |sheet: &Sheet| sheet.rows.iter().filter(|row| row.filled() > 1).count() > 1);
    for name in &names {
        if chosen.as_ref().is_some_and(is_table) {
            break;
        }
        let sheet = read(name)?;
        if is_table(&sheet) || chosen.is_none() && !sheet.rows.is_empty() {
            chosen = Some(sheet);
        }
    }
    let sheet = chosen.ok_or_else(|| source.refusal("the workbook is empty"))?;
    let others: Vec<&String> = names.iter().filter(|&name| *name != sheet.name).collect();
    let warning = format!("read the sheet {}, and not {}: --sheet chooses", quoted(&sheet.name), listed(&others));
    Ok(Sheet { warning: (!others.is_empty()).then_some(warning), ..sheet })
}

fn open(source: &mut Source<'_>) -> Result<Workbook, Error> {
    let has = |name: &[u8]| memchr::memmem::find(&source.head()[..source.head().len().min(200)], name).is_some();
    let other_kind = match () {
        () if has(b".npy") => Some("this is a numpy or scipy archive: save the matrix with scipy.io.mmwrite"),
        () if has(b"opendocument") => Some("this is an OpenDocument file: save the sheet as .xlsx or CSV"),
        () => None,
    };
    other_kind.map_or(Ok(()), |cause| Err(source.refusal(cause)))?;
    let mut bytes = Vec::new();
    source.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|cause| source.unreadable(cause))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(source.refusal(format!("this zip archive is beyond a workbook's limit of {MOST_BYTES} bytes")));
    }
    Xlsx::new(Cursor::new(bytes)).map_err(|cause| {
        source.refusal(format!(
            "this is a zip archive, to be unpacked first, or a workbook that is damaged or cut short: {cause}"
        ))
    })
}

/// The rows that have a value, from the first column that has one. An error completes a sentence about the sheet.
fn rows(workbook: &mut Workbook, name: &str) -> Result<Vec<Row>, String> {
    let damaged = |cause: XlsxError| format!("is damaged: {cause}");
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut rows, mut cells, mut bytes) = (Vec::<Row>::new(), 0, 0);
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let ((line, column), value) = (cell.get_position(), typed(cell.get_value()));
        let (line, column) = (u64::from(line) + 1, column as usize);
        if value.is_empty() {
            continue;
        }
        if rows.last().is_none_or(|row| row.line != line) {
            rows.push(Row::of([], line));
        }
        let row = rows.last_mut().expect("there is a row");
        let gap = column.checked_sub(row.len()).ok_or("is damaged: its cells are out of order")?;
        (cells, bytes) = (cells + gap + 1, bytes + value.len() as u64);
        if cells > MOST_CELLS || bytes > MOST_BYTES {
            return Err(format!("is beyond the limit of {MOST_CELLS} cells or {MOST_BYTES} bytes: save it as CSV"));
        }
        (0..gap).for_each(|_| row.push(b""));
        row.push(value.as_bytes());
    }
    let margin = rows.iter().filter_map(|row| row.fields().position(|field| !field.is_empty())).min().unwrap_or(0);
    let width = rows.iter().map(Row::len).max().unwrap_or(0) - margin;
    for row in &mut rows {
        row.ends.drain(..margin);
        row.cells = width;
    }
    Ok(rows)
}

fn typed(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(is) => if *is { "TRUE" } else { "FALSE" }.to_owned(),
        DataRef::SharedString(text) => text.trim().to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.trim().to_owned(),
        DataRef::Error(error) => error.to_string(),
        // Excel's dates end with the year 9999.
        DataRef::DateTime(time) if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let date = (time.as_f64() >= 1.0).then(|| format!("{year}-{month:02}-{day:02}"));
            let clock = (date.is_none() || (hour, minute, second) != (0, 0, 0))
                .then(|| format!("{hour:02}:{minute:02}:{second:02}"));
            date.into_iter().chain(clock).collect::<Vec<_>>().join(" ")
        }
    }
}
