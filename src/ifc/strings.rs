//! STEP strings, with what Chinese exporters really put in them.

use super::syntax::find;
use encoding_rs::{Encoding, GB18030, UTF_8};
use std::borrow::Cow;

fn hex(digits: Option<&str>) -> Option<u32> {
    digits
        .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
        .and_then(|digits| u32::from_str_radix(digits, 16).ok())
}

/// A run of `\X\hh` bytes. The standard says Latin-1, but some exporters write their code page so.
/// They are taken as GBK where all of them pair up as its common characters, which accented words
/// rarely do: those have small letters (0xE0 and up) in both places, or a lone byte.
fn high_bytes(bytes: &[u8], chosen: Option<&'static Encoding>, out: &mut String) {
    let common = |pair: &[u8]| matches!(pair, [0xa1..=0xd7, 0xa1..=0xfe]);
    let accented = bytes.len() == 2 && bytes[0] == 0xc7 && matches!(bytes[1], 0xc3 | 0xd5);
    let pairs = bytes.chunks(2);
    let is_gbk = !accented
        && pairs.clone().all(|pair| matches!(pair, [0xa1..=0xf7, 0xa1..=0xfe]))
        && pairs.clone().any(common);
    let utf8 = std::str::from_utf8(bytes).is_ok_and(|text| text.chars().all(|c| c.len_utf8() == 3));
    let encoding = chosen
        .filter(|&chosen| chosen != UTF_8)
        .or(utf8.then_some(UTF_8))
        .or(is_gbk.then_some(GB18030));
    match encoding
        .and_then(|encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes))
    {
        Some(text) => out.push_str(&text),
        None => out.extend(bytes.iter().map(|&byte| char::from(byte))),
    }
}

/// Decodes the bytes between a string's quotes. Raw bytes are decoded before escapes, because
/// the second byte of a GBK character may look like a backslash.
pub fn decode<'a>(raw: &'a [u8], encoding: &'static Encoding, chosen: bool) -> Cow<'a, str> {
    let is_settled = chosen || raw.is_ascii();
    let own = if is_settled { encoding } else { crate::base::encoding::of_string(raw, encoding) };
    let text = own.decode_without_bom_handling(raw).0;
    if find(text.as_bytes(), 0, *b"\\'\n\r").is_none() {
        return text;
    }
    let text = if find(text.as_bytes(), 0, *b"\n\r").is_some() {
        text.replace(['\n', '\r'], "").into()
    } else {
        text
    };
    let (mut rest, mut out) = (&*text, String::with_capacity(text.len()));
    while let Some(first) = rest.chars().next() {
        let mut bytes = Vec::new();
        while let Some(byte) = rest.strip_prefix("\\X\\").and_then(|digits| hex(digits.get(..2))) {
            bytes.push(byte as u8);
            rest = &rest[5..];
        }
        if !bytes.is_empty() {
            for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
                high_bytes(run, chosen.then_some(encoding), &mut out);
            }
        } else if let Some((width, after)) = [(4, "\\X2\\"), (8, "\\X4\\")]
            .iter()
            .find_map(|(width, mark)| Some((*width, rest.strip_prefix(mark)?)))
        {
            let codes: Vec<u32> =
                (0..).map_while(|i| hex(after.get(i * width..(i + 1) * width))).collect();
            match width {
                4 => out.extend(
                    char::decode_utf16(codes.iter().map(|&code| code as u16))
                        .map(|c| c.unwrap_or('\u{fffd}')),
                ),
                _ => {
                    out.extend(codes.iter().map(|&code| char::from_u32(code).unwrap_or('\u{fffd}')))
                }
            }
            rest = &after[codes.len() * width..];
            rest = rest.strip_prefix("\\X0\\").unwrap_or(rest);
        } else if let [b'\\', b'S', b'\\', low @ 0x20..=0x7e, ..] = rest.as_bytes() {
            out.push(char::from(low + 0x80));
            rest = &rest[4..];
        } else if let [b'\\', b'P', b'A'..=b'I', b'\\', ..] = rest.as_bytes() {
            rest = &rest[4..];
        } else {
            out.push(first);
            let doubled = rest.starts_with("''") || rest.starts_with("\\\\");
            rest = &rest[if doubled { 2 } else { first.len_utf8() }..];
        }
    }
    out.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes() {
        let cases = [
            (r"\X2\673A623f\X0\A", "机房A"),
            (r"\X2\3010\X0\S\X2\3011\X0\", "【S】"),
            (r"\X2\D83DDD25\X0\\X4\0001F525\X0\", "🔥🔥"),
            (r"\X\B5\X\D8\X\D6\X\B7 1", "地址 1"),
            (r"Informa\X\E7\X\F5es, LIGA\X\C7\X\C3O, R\S\|ck", "Informações, LIGAÇÃO, Rück"),
            (r"it''s a\\b \X2\12", r"it's a\b 12"),
        ];
        for (raw, text) in cases {
            assert_eq!(decode(raw.as_bytes(), UTF_8, false), text);
        }
    }

    #[test]
    fn a_gbk_character_may_end_in_a_backslash() {
        assert_eq!(decode(b"\x95\x5cX2\\\\", GB18030, false), "昞X2\\");
    }
}
