//! Prints the random grammars, each as a call of a macro.

#![allow(dead_code)]

#[path = "src/attributed/source.rs"]
mod attributed;
#[path = "../src/earley.rs"]
mod earley;
#[path = "src/naive.rs"]
mod naive;
#[path = "src/print.rs"]
mod print;
#[path = "../src/random.rs"]
mod random;
#[path = "src/sample.rs"]
mod sample;
#[path = "src/vocabulary.rs"]
mod vocabulary;

use random::Random;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=LL1_SEEDS");
    let seeds = std::env::var("LL1_SEEDS").unwrap_or("0..18".to_owned());
    let (first, end) = seeds.split_once("..").ok_or("LL1_SEEDS is no range")?;
    let (mut parsers, mut analyses) = (String::new(), String::new());
    let mut modes = String::new();
    let mut attributed = String::new();
    for seed in first.parse()?..end.parse()? {
        let rewrite = if seed % 2 == 1 { "#![rewrite]" } else { "" };
        let rules = sample::Sample::new(seed).source();
        parsers += &format!(
            "on_both! {{ seed_{seed} {{ {rewrite}\n{rules}pub Whole -> R0; }}\n\
             #[test] fn agrees() {{ check({seed}, &GRAMMAR, parse, parse_whole, recover); }} }}\n"
        );
        let rules = sample::Sample::new(seed).source_with_modes(seed);
        modes += &format!(
            "on_both! {{ seed_{seed} {{ {rewrite}\n{rules} }}\n\
             #[test] fn agrees() {{ check({seed}, &GRAMMAR, &Parser {{ parse, parse_whole, recover }}); }} }}\n"
        );
        let rules = attributed::source(seed);
        attributed += &format!(
            "on_both! {{ seed_{seed} {{ #![rewrite]\n{rules} }}\n\
             #[test] fn agrees() {{ check({seed}, |text, log| parse(text, log.into())); }} }}\n"
        );
        for rules in (4 * seed..4 * seed + 4).map(print::plain_rules) {
            analyses += &format!("({rules:?}, ll1::analyze!({rules:?})),\n");
        }
    }
    let folder = std::env::var("OUT_DIR")?;
    std::fs::write(format!("{folder}/parsers.rs"), parsers)?;
    std::fs::write(format!("{folder}/modes.rs"), modes)?;
    std::fs::write(format!("{folder}/attributed.rs"), attributed)?;
    Ok(std::fs::write(format!("{folder}/analyses.rs"), format!("&[{analyses}]"))?)
}
