//! Finds the name that a misspelt one may mean.

pub fn closest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |name: &str| -> Vec<char> { name.to_lowercase().chars().take(64).collect() };
    let name = fold(name);
    let scored = known.filter_map(|candidate| {
        let other = fold(candidate);
        let (shorter, longer) = (name.len().min(other.len()), name.len().max(other.len()));
        let allowed = longer / 3;
        let distance = if longer - shorter > allowed { longer } else { distance(&name, &other) };
        // `Expr` for `Expression` ranks after any typo.
        let is_abbreviation = shorter >= 3 && name[..shorter] == other[..shorter];
        (distance <= allowed || is_abbreviation).then_some((distance, candidate))
    });
    scored.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours from `a` to `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best =
                (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[test]
fn suggests_only_near_names() {
    let closest = |name| closest(name, ["Expr", "Term", "NUMBER", "T"].into_iter());
    assert_eq!(closest("Epxr"), Some("Expr"));
    assert_eq!(closest("term"), Some("Term"));
    assert_eq!(closest("NUM"), Some("NUMBER"));
    assert_eq!(closest("Expression"), Some("Expr"));
    assert_eq!(closest("F"), None);
    assert_eq!(closest("Block"), None);
}
