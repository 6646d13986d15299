ll1::grammar! {
    #![rewrite]
    token ID = "[a-z]+";
    Enum: usize -> "enum" ID? "{" List "}" => f(())
        | g:"enum" ID? "{" j:List "," "}" => f((g, j, ))
        | m:"enum" ID => f((m, ));
    List: usize -> Item => f(()) | p:List "," Item => f((p, ));
    Item: usize -> ID => f(());
}

fn f<T>(_: T) -> usize { 0 }

fn main() {}
