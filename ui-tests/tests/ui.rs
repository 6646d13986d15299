//! One small program for each diagnostic, in `cases/`, beside what rustc prints for it.
//!
//! After changing a message, run `TRYBUILD=overwrite cargo test -p ll1-ui-tests` and read the diff.
//! The cases of warnings deny `deprecated`, so that all fail and one `cargo check` builds them all.

#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("cases/*/*.rs");
}

#[deny(warnings)]
mod a_warning_can_be_allowed {
    #[allow(deprecated)]
    mod on_the_module {
        ll1::grammar! {
            token SPARE = "[0-9]+";
            Start -> "a";
            Unused -> "b";
        }
    }

    #[test]
    fn and_the_parser_works() {
        assert!(on_the_module::parse("a").is_ok());
    }

    #[test]
    #[allow(deprecated)]
    fn on_the_function() {
        ll1::grammar!("S -> a S | e");
        assert!(parse("a e").is_ok());
    }
}
