ll1::grammar! {
    S: () -> Grow<"a">;
    Grow<X> -> X | "(" Grow<L<X>> | "[" Grow<R<X>>;
    L<X> -> X;
    R<X> -> X;
}

fn main() {}
