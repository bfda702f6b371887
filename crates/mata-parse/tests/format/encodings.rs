use mata_core::Budget;
use mata_parse::{Encoding, ReadOptions, Reader, decode};

const CLEAN: &str = "# café\n@NFA-bits\n%Initial p\n%Final q\np a & \\\n !b \"q\"\nq b é\n";

fn written(bytes: &[u8], options: &ReadOptions) -> String {
    let mut reader = Reader::new(options, &Budget::new());
    reader.add_bytes("a.mata", bytes).unwrap();
    reader.finish_one().unwrap().to_mata()
}

#[test]
fn every_way_to_save_a_file_reads_alike() {
    let options = ReadOptions::new();
    let expected = written(CLEAN.as_bytes(), &options);
    let layouts = [
        CLEAN.to_owned(),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replace('\n', " \n  "),
        CLEAN.replace('\n', " # it's \"a note\n"),
        CLEAN
            .replace("NFA-bits", "nfa-BITS")
            .replace("Final", "FINAL"),
        CLEAN.trim_end().to_owned(),
    ];
    for layout in layouts {
        for (ending, mark) in ["\n", "\r\n", "\r", "\r\r\n"]
            .into_iter()
            .flat_map(|it| [(it, ""), (it, "\u{feff}")])
        {
            let text = mark.to_owned() + &layout.replace('\n', ending);
            let encoded: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars()
                    .map(u32::from)
                    .flat_map(u32::to_le_bytes)
                    .collect(),
                text.chars()
                    .map(u32::from)
                    .flat_map(u32::to_be_bytes)
                    .collect(),
            ];
            for bytes in encoded {
                assert_eq!(written(&bytes, &options), expected, "{text:?}");
            }
        }
    }
}

#[test]
fn a_legacy_code_page_is_for_comments_unless_it_is_named() {
    let options = ReadOptions::new();
    let commented = b"# caf\xe9\r\n@NFA-bits\r\np a & \\ # \x93so\x94\r\n b \"q\" # \xfc\r\n\x1a";
    assert_eq!(
        written(commented, &options),
        written(b"@NFA-bits\np a & b q", &options)
    );
    let latin1 = options.clone().with_encoding(Encoding::Latin1);
    assert_eq!(
        written(b"@NFA\np \xe9 q", &latin1),
        written("@NFA\np é q".as_bytes(), &options)
    );
}

#[test]
fn line_endings_keep_the_count_of_lines() {
    let text = decode(b"a\r\rb\r\n\r\nc\r\r\nd\n\r", Encoding::Detect).unwrap();
    assert_eq!(text.as_str(), "a\n\nb\n\nc\nd\n\n");
}
