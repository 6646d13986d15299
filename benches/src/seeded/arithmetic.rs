use super::Random;

const OPERATORS: [&str; 3] = [" + ", " - ", " * "];
const MAX_DEPTH: usize = 6;

/// One long expression, such as `12 * (7 - 3041) + 580`.
pub fn arithmetic(bytes: usize) -> String {
    let mut random = Random::new(4);
    let mut out = String::new();
    operand(&mut out, &mut random, 0);
    while out.len() < bytes {
        out += random.pick(&OPERATORS);
        operand(&mut out, &mut random, 0);
    }
    out
}

fn operand(out: &mut String, random: &mut Random, depth: usize) {
    if depth < MAX_DEPTH && random.one_in(5) {
        out.push('(');
        operand(out, random, depth + 1);
        for _ in 0..random.within(1..=3) {
            out.push_str(random.pick(&OPERATORS));
            operand(out, random, depth + 1);
        }
        out.push(')');
    } else {
        out.push_str(&random.digits(1..=4).to_string());
    }
}
