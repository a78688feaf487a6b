//! Results as Markdown tables, ready for the docs.

/// Prints `rows` under the first, which is the header.
pub fn print(rows: &[Vec<String>]) {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let rule: Vec<String> = (0..rows[0].len()).map(|column| "-".repeat(width(column))).collect();
    for row in [&rows[0], &rule].into_iter().chain(&rows[1..]) {
        let cells: Vec<_> = row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column))).collect();
        println!("| {} |", cells.join(" | "));
    }
    println!();
}

/// A row from its label and its cells.
pub fn row(label: &str, cells: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    std::iter::once(label.to_owned()).chain(cells.into_iter().map(|cell| cell.to_string())).collect()
}

/// A ratio beside the most that it should be.
pub fn against(ratio: f64, goal: f64) -> String {
    format!("{ratio:.2} (goal {goal:.2}{})", if ratio <= goal { "" } else { ", missed" })
}
