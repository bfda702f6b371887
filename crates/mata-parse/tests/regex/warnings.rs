//! The causes were checked against Java 17, and PCRE2 10.42 beside 10.47.

use mata_core::Budget;
use mata_parse::regex::Dialect::{Js, Pcre, Python, Re2};
use mata_parse::regex::{Dialect, RegexOptions, RegexWarning, compile, warnings};

fn of(dialect: Dialect, pattern: &str) -> Vec<RegexWarning> {
    let options = RegexOptions::new().with_dialect(dialect);
    compile(pattern, &options, &Budget::new()).expect(pattern);
    warnings(pattern, &options, &Budget::new()).unwrap()
}

#[test]
fn a_warning_names_its_cause_and_its_place() {
    let cases = [
        (Re2, "[a-m&&[^cd]]+", "&&", "Java"),
        (Js, r"[\w&&\D]", "&&", "Java"),
        (Re2, "[a-m-[cd]]+", "-[", ".NET"),
        (Pcre, "[a-z-[d-w-[m-o]]]", "-[", ".NET"),
        (Pcre, "[a-d[m-p]]", "[", "nested"),
        (Pcre, "[[a-z]&&[^x]]", "[", "nested"),
        (Python, "[[:alpha:]]", "[", "POSIX"),
        (Pcre, "a{,3}b{,4}", "{,3}", "10.43"),
        (Pcre, "a{1, 3}", "{1, 3}", "10.43"),
        (Pcre, "(?x)a{\t2 }", "{\t2 }", "10.43"),
        (Pcre, r"(?i)[\P{Ll}]", r"\P{Ll}", "10.45"),
        (Pcre, r"\p{Xwd}", r"\p{Xwd}", "10.43"),
        (Pcre, r"(*UCP)a\b", r"\b", "10.43"),
        (Pcre, "(*UCP)[[:xdigit:]]", "[:xdigit:]", "10.43"),
        (Pcre, r"\xg", r"\x", "refuses"),
        (Pcre, r"(?xx)[\d -a]", r"\d -", "refuses"),
    ];
    for (dialect, pattern, place, cause) in cases {
        let [only] = &of(dialect, pattern)[..] else {
            panic!("{pattern} has not one warning");
        };
        assert_eq!(&pattern[only.span()], place);
        assert!(only.message().contains(cause), "{only}");
    }
}

#[test]
fn what_all_read_alike_gets_no_warning() {
    let patterns = [
        r"a&&b[&&][a&&][a\&&b][\Qa&&b\E]",
        r"[+-[]a[[(][a-z][[]]x[a-z\[b]]",
        "[[:alpha:]][A-[:]",
        r"a{,}b{}c{ }d{1 2}e{1,2,3}f\{,3}[{,3}]\Q{,3}\E{0,3}",
        r"\p{Lu}(?i)\pL\w\b[[:upper:][:xdigit:]]\x0",
    ];
    for pattern in patterns {
        assert_eq!(of(Pcre, pattern), [], "{pattern}");
    }
    assert_eq!(of(Python, "a{,3}[a]]"), []);
    let refused = warnings("[a&&b](", &RegexOptions::new(), &Budget::new());
    assert_eq!(refused, Ok(Vec::new()));
}
