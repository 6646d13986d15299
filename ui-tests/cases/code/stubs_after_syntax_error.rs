// One error, though `Item` is broken and `main` uses the parser and its views.
ll1::grammar! {
    List -> items:Item*;
    Item -> "a" = "b";
}

fn count(list: ast::List<'_>) -> usize {
    list.items().count()
}

fn main() -> Result<(), ll1::Error> {
    println!("{}", parse("a")?);
    let _ = count;
    Ok(())
}
