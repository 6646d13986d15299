ll1::grammar! {
    #![reports(state)]
    context state: &mut u8;

    Start: u8 -> "a" => *state;
}

fn main() {}
