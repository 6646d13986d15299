use super::Random;

const KEYS: &[&str] = &[
    "id",
    "name",
    "kind",
    "price",
    "createdAt",
    "tags",
    "owner",
    "available",
    "categoryIds",
    "description",
];
const ASCII: &[&str] = &[
    "the",
    "of",
    "and",
    "a",
    "to",
    "river",
    "morning",
    "station",
    "between",
    "weather",
    "concert",
    "yesterday,",
    "tickets.",
    "international",
];
const NON_ASCII: &[&str] = &[
    "café",
    "größer",
    "mañana",
    "привет",
    "погода",
    "καλημέρα",
    "今日は晴れです",
    "火车站",
    "안녕하세요",
    "🎉",
];
const ESCAPES: &[&str] = &[r"\n", r"\t", r#"\""#, r"\\", r"\/", r"\u00e9", r"\ud83d\ude00"];

/// Compact rows of long decimals, short integers and a few exponents.
pub fn numbers(bytes: usize) -> String {
    array(bytes, Random::new(1), |random| {
        let row: Vec<_> = (0..random.within(2..=8)).map(|_| number(random)).collect();
        format!("[{}]", row.join(","))
    })
}

/// Nested records, pretty-printed with four spaces a level.
pub fn indented(bytes: usize) -> String {
    array(bytes, Random::new(2), |random| format!("\n    {}", record(random, 1)))
}

/// Compact messages in several scripts, with some escapes.
pub fn strings(bytes: usize) -> String {
    array(bytes, Random::new(3), |random| {
        let (author, title, text) = (prose(random, 2), prose(random, 8), prose(random, 60));
        format!(r#"{{"author":"{author}","title":"{title}","text":"{text}"}}"#)
    })
}

fn array(bytes: usize, mut random: Random, item: fn(&mut Random) -> String) -> String {
    let mut out = format!("[{}", item(&mut random));
    while out.len() < bytes {
        out.push(',');
        out += &item(&mut random);
    }
    out + "]"
}

fn number(random: &mut Random) -> String {
    let sign = random.pick(&["", "", "-"]);
    let whole = random.digits(1..=3);
    match random.within(1..=10) {
        1 => format!("{sign}0.{whole}e-{}", random.within(1..=30)),
        2 | 3 => format!("{sign}{whole}"),
        _ => format!("{sign}{whole}.{}", random.digits(4..=15)),
    }
}

fn record(random: &mut Random, depth: usize) -> String {
    let members = (0..random.within(2..=7))
        .map(|_| format!(r#""{}": {}"#, random.pick(KEYS), field(random, depth + 1)));
    block('{', members, '}', depth)
}

fn field(random: &mut Random, depth: usize) -> String {
    match random.within(1..=10) {
        1 if depth < 6 => record(random, depth),
        2 if depth < 6 => {
            let items = (0..random.within(1..=4)).map(|_| field(random, depth + 1));
            block('[', items, ']', depth)
        }
        3 | 4 => random.pick(&["true", "false", "null", "[]"]).to_owned(),
        5..=7 => format!(r#""{} {}""#, random.pick(ASCII), random.pick(ASCII)),
        _ => random.digits(1..=9).to_string(),
    }
}

fn block(open: char, items: impl Iterator<Item = String>, close: char, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let lines: Vec<_> = items.map(|item| format!("{indent}    {item}")).collect();
    format!("{open}\n{}\n{indent}{close}", lines.join(",\n"))
}

fn prose(random: &mut Random, max_words: u64) -> String {
    let words = (0..random.within(1..=max_words)).map(|_| match random.within(1..=30) {
        1 => random.pick(ESCAPES),
        2..=9 => random.pick(NON_ASCII),
        _ => random.pick(ASCII),
    });
    words.collect::<Vec<_>>().join(" ")
}
