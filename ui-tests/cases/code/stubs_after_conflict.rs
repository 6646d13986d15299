// The conflict is the only error: all that the callers use is still there.
ll1::grammar! {
    context total: &mut u32;

    Value: u32 -> "1" => 1 | "1" => 2;
    pub Name: &'input str -> "x";
}

fn main() -> Result<(), ll1::Error> {
    let mut total = 0;
    let _: u32 = parse("1", &mut total)?;
    let _: &str = parse_name("x", &mut total)?;
    println!("{GRAMMAR} {} {}", recover("1").errors.len(), trace("1"));
    Ok(())
}
