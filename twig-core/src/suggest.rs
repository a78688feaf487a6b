//! "Did you mean".

/// The one of `known` that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = folded(name);
    let tolerance = (wanted.len() / 3).clamp(1, 4);
    known
        .into_iter()
        .filter(|candidate| *candidate != name)
        .filter_map(|candidate| {
            let letters = folded(candidate);
            let edits = (letters.len().abs_diff(wanted.len()) <= tolerance).then(|| distance(&wanted, &letters))?;
            (edits <= tolerance && edits < wanted.len()).then_some((edits, candidate))
        })
        .min()
        .map(|(_, candidate)| candidate)
}

/// Case and underscores are the likeliest slips, so they cost nothing.
fn folded(name: &str) -> Vec<char> {
    name.chars().filter(|&c| c != '_').flat_map(char::to_lowercase).take(256).collect()
}

/// The edit distance, with a swap of neighbours as one edit.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i; b.len() + 1];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            row[j] = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                row[j] = row[j].min(rows[i - 2][j - 2] + 1);
            }
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_swaps_and_case_but_not_strangers() {
        assert_eq!(nearest("nmae", ["title", "name"]), Some("name"));
        assert_eq!(nearest("firstName", ["first_name", "last_name"]), Some("first_name"));
        assert_eq!(nearest("price", ["title", "name"]), None);
        assert_eq!(nearest("x", ["y"]), None);
    }
}
