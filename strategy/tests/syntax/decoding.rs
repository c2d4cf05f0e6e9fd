//! Bytes, and the text that they hold.

use portwright_strategy::source::{DecodeError, decode};

const TEXT: &str = "node Été(p) // “😀”\nnode B\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", TEXT.replace('\n', line_end));
            for bytes in
                [text.clone().into_bytes(), utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
            {
                assert_eq!(decode(bytes).as_deref(), Ok(TEXT), "{text:?}");
            }
        }
    }
    assert_eq!(decode(b"").as_deref(), Ok(""));
}

#[test]
fn other_bytes_are_windows_1252() {
    assert_eq!(decode(b"node \xc9t\xe9 // \x93\x80\x94").as_deref(), Ok("node Été // “€”"));
}

#[test]
fn what_cannot_be_read_is_refused() {
    let damaged = |encoding, line| DecodeError::Damaged { encoding, line };
    let cases: [(&[u8], _); 8] = [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", DecodeError::Binary),
        (b"node A\0\nnode B(p, q, r)\nnode C(p, q, r)\n", DecodeError::Binary),
        (b"\x01\x02\x03\x04\x05\xff", DecodeError::Binary),
        (b"\xff\xfe\0\0n\0\0\0", DecodeError::Utf32),
        (b"\xff\xfea\0\n\0b", damaged("UTF-16", 2)),
        (b"\xff\xfe\0\xd8a\0", damaged("UTF-16", 1)),
        (b"\xef\xbb\xbfa\n\n\xe9", damaged("UTF-8", 3)),
        (b"node \xc3\x89t\xc3\xa9\nnode \xc3", damaged("UTF-8", 2)),
    ];
    for (bytes, error) in cases {
        assert_eq!(decode(bytes), Err(error), "{bytes:?}");
    }
}
