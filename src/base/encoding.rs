//! Choosing a file's text encoding, once a file.

use super::{Error, Result};
use encoding_rs::{Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE};
use rayon::prelude::*;

/// The encoding of `bytes` and the length of their byte-order mark: the mark decides, else the
/// user's choice, else UTF-8 where the bytes are valid, else GB18030.
pub fn detect(bytes: &[u8], chosen: Option<&'static Encoding>) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| {
        let encoding = match (bytes, chosen) {
            ([1..=0x7f, 0, ..], _) => UTF_16LE,
            ([0, 1..=0x7f, ..], _) => UTF_16BE,
            (_, Some(chosen)) => chosen,
            _ if bytes.par_chunks(4 << 20).all(<[u8]>::is_ascii)
                || Encoding::utf8_valid_up_to(bytes) == bytes.len() =>
            {
                UTF_8
            }
            _ => GB18030,
        };
        (encoding, 0)
    })
}

/// UTF-8 or GB18030, whichever most of the runs of bytes above 127 are in.
pub fn prevailing(bytes: &[u8]) -> &'static Encoding {
    let runs = bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let lead: i64 = runs.map(|run| if std::str::from_utf8(run).is_ok() { 1 } else { -1 }).sum();
    if lead >= 0 { UTF_8 } else { GB18030 }
}

/// The encoding of one string in a file that is mostly in `usual`. Merged files mix the two.
pub fn of_string(bytes: &[u8], usual: &'static Encoding) -> &'static Encoding {
    // GBK's pairs often pass for UTF-8's two-byte letters, but hardly ever for a row of Chinese
    // characters.
    let is_chinese = |text: &str| {
        text.chars().all(|c| c.len_utf8() != 2)
            && text.chars().any(|c| ('\u{4e00}'..='\u{9fff}').contains(&c))
    };
    match std::str::from_utf8(bytes) {
        Ok(text) if usual == GB18030 && is_chinese(text) => UTF_8,
        Err(_) if usual == UTF_8 => GB18030,
        _ => usual,
    }
}

/// A whole text file. Bytes that its encoding cannot hold are an error, not a guess.
pub fn decode(bytes: &[u8], chosen: Option<&'static Encoding>) -> Result<String> {
    // The choice is meant for legacy files, which a project mixes with UTF-8 ones.
    let chosen = chosen.filter(|_| std::str::from_utf8(bytes).is_err());
    let (encoding, mark) = detect(bytes, chosen);
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed {
        let (name, at) = (encoding.name(), text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
        return Err(Error::new(text!(
            "the file is not valid UTF-8 or {name}",
            "文件不是有效的 UTF-8 或 {name} 文本"
        ))
        .help(text!(
            "save it as UTF-8, or name its encoding with --encoding",
            "请另存为 UTF-8，或用 --encoding 指明编码"
        ))
        .at(&text, at..at + 3));
    }
    Ok(text.into_owned())
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn what_windows_saves_reads_alike() {
        let text = "a = '机房'";
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let forms = [
            text.into(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            b"a = '\xbb\xfa\xb7\xbf'".to_vec(),
            [b"\xff\xfe", &utf16[..]].concat(),
            utf16,
        ];
        for bytes in forms {
            assert_eq!(decode(&bytes, None).unwrap(), text);
        }
        assert!(decode(b"a = '\xff'", None).is_err());
    }
}
