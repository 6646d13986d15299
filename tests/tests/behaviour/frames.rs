//! No native frame grows with the number of alternatives, so large values overflow no stack.

use ll1::ErrorKind;

use crate::backends::on_both;

/// 16 KB. A frame with a slot for each value of `Statement` would take several megabytes.
pub struct Large([usize; 2048]);

macro_rules! with_statements {
    ($($keyword:literal)*) => {
        on_both! { many_alternatives {
            token NUM = "[0-9]+";
            Nested: usize -> "(" inner:Nested ")" => inner + 1 | statement:Statement => statement.0[0];
            Statement: Large -> "nothing" => Large([0; 2048])
                $(| $keyword a:Operand b:("=" Operand)? ";" => Large([a.0[0] + b.map_or(0, |b| b.0[1]); 2048]))*;
            Operand: Large -> n:NUM => Large([n.len(); 2048]);
        }
            #[test]
            fn give_a_value_or_too_deep() {
                let deepest = on_a_small_stack(|| deepest_that_parses(parse));
                assert!(deepest >= 10, "{deepest}");
            }
        }
    };
}

with_statements! {
    "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v" "w" "x"
    "A" "B" "C" "D" "E" "F" "G" "H" "I" "J" "K" "L" "M" "N" "O" "P" "Q" "R" "S" "T" "U" "V" "W" "X"
}

/// Goes deeper in small steps, since the last depth that the guard lets through is the one at risk.
fn deepest_that_parses(parse: fn(&str) -> Result<usize, ll1::Error>) -> usize {
    let mut depth = 0;
    loop {
        match parse(&format!("{}k 1 = 22;{}", "(".repeat(depth), ")".repeat(depth))) {
            Ok(value) => assert_eq!(value, depth + 3),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::TooDeep);
                return depth.saturating_sub(1);
            }
        }
        depth += 1 + depth / 100;
        assert!(depth < 1 << 20, "no depth is refused");
    }
}

fn on_a_small_stack(run: fn() -> usize) -> usize {
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap()
}
