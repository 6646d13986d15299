ll1::grammar! {
    #![rewrite]
    
    List -> "[" Items ","? "]";
    Items: usize
        -> "x" => 1
         | "x" "," n:Items => n + 1;
}

fn main() {}
