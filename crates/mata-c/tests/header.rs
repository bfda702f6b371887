//! `include/mata.h` is what cbindgen makes of this crate, and the snapshot of its interface.

use std::{env, fs};

use regex::{Captures, Regex};

/// cbindgen gives each of the pointer types of `boundary/` a name. C readers want plain pointers.
fn with_plain_pointers(header: &str) -> String {
    let keyword =
        Regex::new(r"(?m)(typedef (?:struct|enum) \w+(?: \{| \w+;))|(?:struct|enum) (Mata)");
    let mut header = keyword.unwrap().replace_all(header, "$1$2").into_owned();
    let typedef = Regex::new(r"(?m)(?:^//.*\n)*^typedef (.*\*)(\w+);\n\n").unwrap();
    while let Some(found) = typedef.captures(&header) {
        let (whole, [pointer, name]) = found.extract();
        let uses = Regex::new(&format!(r"(const )?\b{name} ")).unwrap();
        let plain = |it: &Captures| format!("{pointer}{}", it.get(1).map_or("", |it| it.as_str()));
        header = (uses.replace_all(&header.replacen(whole, "", 1), plain)).into_owned();
    }
    header
}

/// Breaks a long declaration after commas.
fn wrapped(line: &str) -> String {
    const WIDTH: usize = 120;
    let (mut text, mut column) = (String::new(), 0);
    for part in line.split_inclusive(", ") {
        if column > 0 && column + part.len() > WIDTH {
            column = line.find('(').map_or(4, |at| at + 1);
            text = format!("{}\n{:column$}", text.trim_end(), "");
        }
        text += part;
        column += part.len();
    }
    text + "\n"
}

#[test]
fn the_header_is_up_to_date() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let mut made = Vec::new();
    let bindings = builder.with_src("src/lib.rs").generate().unwrap();
    bindings.write(&mut made);
    let plain = with_plain_pointers(str::from_utf8(&made).unwrap());
    let made = String::from_iter(plain.lines().map(wrapped));
    if env::var_os("UPDATE_API").is_some() {
        fs::write("include/mata.h", &made).unwrap();
    }
    assert!(
        fs::read_to_string("include/mata.h").unwrap() == made,
        "the interface has changed: run this test with UPDATE_API=1, and see that no declaration is lost"
    );
}
