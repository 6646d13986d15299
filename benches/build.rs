//! Generates the parsers of the two rivals that are not macros.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "rivals")]
    generate();
}

#[cfg(feature = "rivals")]
fn generate() {
    let out = std::env::var("OUT_DIR").expect("cargo sets OUT_DIR");

    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .set_out_dir(&out)
        .process_dir("src/parsers/lalrpop")
        .expect("lalrpop accepts its grammars");

    for task in ["json", "arithmetic"] {
        lelwel::build(&format!("src/parsers/lelwel/{task}.llw"));
        // lelwel gives every parser the same file name.
        std::fs::rename(format!("{out}/generated.rs"), format!("{out}/lelwel_{task}.rs"))
            .expect("lelwel writes generated.rs");
    }
}
