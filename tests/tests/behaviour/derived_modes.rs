//! Tokens that come from others, beside contextual terminals and tight rules.

use crate::backends::on_both;

on_both! { rival {
    contextual token KEY = "[a-z]";
    token NAME = "[a-z]+";
    token TYPE from NAME if text.len() > 1;
    S: &'static str -> KEY => "key" | TYPE => "type";
}
    #[test]
    fn the_base_competes_with_a_contextual_token() {
        assert_eq!([parse("a").unwrap(), parse("abc").unwrap()], ["key", "type"]);
        assert!(recover("abc").errors.is_empty());
    }
}

on_both! { tight {
    token NAME = "[a-z]+";
    token UNIT from NAME if text == "kg";
    Sum -> Weight+;
    #[skip(none)]
    Weight -> "1" UNIT?;
}
    #[test]
    fn no_space_may_stand_before_the_base() {
        assert!(parse("1kg 1").is_ok() && recover("1kg 1").errors.is_empty());
        assert!(parse("1 kg").is_err() && !recover("1 kg").errors.is_empty());
    }
}
