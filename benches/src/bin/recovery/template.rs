//! Seeded documents from templates, in which `<name>` stands for one of the texts of that name.

use ll1_benches::seeded::Random;

/// A name and its texts. The first text must lead to an end.
pub type Template = (&'static str, &'static [&'static str]);

/// Deeper than this, only first texts are taken.
const MAX_DEPTH: usize = 7;

/// Expands the first template. What is put into a line is indented as that line is.
pub fn expand(templates: &[Template], random: &mut Random) -> String {
    expand_texts(templates[0].1, templates, 0, random)
}

fn expand_texts(
    texts: &[&'static str],
    templates: &[Template],
    depth: usize,
    random: &mut Random,
) -> String {
    let text = if depth > MAX_DEPTH { texts[0] } else { random.pick(texts) };
    let mut lines = Vec::new();
    for line in text.split('\n') {
        let line_break = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
        let mut pieces = line.split('<');
        let mut expanded = pieces.next().unwrap_or("").to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once('>').unwrap_or(("", piece));
            match templates.iter().find(|template| template.0 == name) {
                Some((_, texts)) => {
                    let inner = expand_texts(texts, templates, depth + 1, random);
                    expanded += &(inner.replace('\n', &line_break) + rest);
                }
                None => expanded += &format!("<{piece}"),
            }
        }
        lines.push(expanded);
    }
    lines.join("\n")
}
