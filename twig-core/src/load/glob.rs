//! The patterns of `dynamic`.

/// Whether `name` fits `pattern`, in which `?` is one character, `*` any run within a folder, and `**` any run at all.
pub fn glob_matches(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // Which beginnings of the name the pattern so far can match. Nothing backtracks, so no pattern is slow.
    let mut reached: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    let mut pattern = pattern.chars().peekable();
    while let Some(wanted) = pattern.next() {
        let deep = wanted == '*' && pattern.next_if_eq(&'*').is_some();
        let whole_folders = deep && pattern.next_if_eq(&'/').is_some();
        let before = reached.clone();
        let mut any_before = false;
        reached[0] &= wanted == '*';
        for (at, &c) in name.iter().enumerate() {
            any_before |= before[at];
            reached[at + 1] = match wanted {
                '*' if whole_folders => before[at + 1] || any_before && c == '/',
                '*' => before[at + 1] || reached[at] && (deep || c != '/'),
                '?' => before[at] && c != '/',
                _ => before[at] && c == wanted,
            };
        }
    }
    reached[name.len()]
}
