ll1::grammar! {
    token NUM = "[0-9]+";

    Range: (u32, u32)
        -> n:NUM => (n.parse()?, n.parse()?)
         | a:NUM ".." b:NUM => (a.parse()?, b.parse()?);
}

fn main() {}
