//! Results as Markdown tables, ready for the docs.

/// `rows` under the first, which is the header.
pub fn of(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let rule: Vec<String> = (0..rows[0].len()).map(|column| "-".repeat(width(column))).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<_> = row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column))).collect();
        format!("| {} |\n", cells.join(" | "))
    };
    [&rows[0], &rule].into_iter().chain(&rows[1..]).map(line).collect()
}

/// A row from its label and its cells.
pub fn row(label: &str, cells: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    std::iter::once(label.to_owned()).chain(cells.into_iter().map(|cell| cell.to_string())).collect()
}
