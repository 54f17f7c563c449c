//! Where STEP's strings and records end.

use wide::u8x16;

/// The first of `marks` at or after `from`. Records are so short that a call to `memchr` would cost more than its search.
#[inline(always)]
pub fn find<const N: usize>(bytes: &[u8], mut from: usize, marks: [u8; N]) -> Option<usize> {
    let hits = |block: &[u8; 16]| {
        marks.iter().fold(u8x16::ZERO, |hits, &mark| {
            hits | u8x16::from_array(*block).simd_eq(u8x16::splat(mark))
        })
    };
    while let Some(block) = bytes.get(from..)?.first_chunk() {
        match hits(block).to_bitmask() {
            0 => from += 16,
            found => return Some(from + found.trailing_zeros() as usize),
        }
    }
    match bytes.last_chunk() {
        Some(block) => {
            let found = hits(block).to_bitmask() >> (from + 16 - bytes.len());
            (found != 0).then(|| from + found.trailing_zeros() as usize)
        }
        None => {
            bytes[from..].iter().position(|byte| marks.contains(byte)).map(|offset| from + offset)
        }
    }
}

/// Just past the quote that closes the string opened at `open`; the end, if none does.
#[inline]
pub fn string_end(bytes: &[u8], open: usize) -> usize {
    let is_plain = |&quote: &usize| {
        bytes.get(quote + 1) != Some(&b'\'') && !bytes[..quote].ends_with(b"\\S\\")
    };
    let plain = find(bytes, open + 1, [b'\'']).filter(is_plain).map(|quote| quote + 1);
    plain
        .or_else(|| ifc_lite_core::step_encoding::step_string_literal_end(bytes, open))
        .unwrap_or(bytes.len())
}

/// The id, the keyword and the end of the record at `start`, if a whole one stands there.
#[inline]
pub fn record(bytes: &[u8], start: usize) -> Option<(u32, &[u8], usize)> {
    let equals = find(bytes, start, [b'='])?;
    let id = id(bytes[start..equals].trim_ascii_end())?;
    let open = find(bytes, equals, [b'('])?;
    let mut at = open;
    loop {
        at = find(bytes, at, [b'\'', b';', b'='])?;
        if bytes[at] != b'\'' {
            let is_whole = bytes[at] == b';' && bytes[..at].trim_ascii_end().ends_with(b")");
            return is_whole.then(|| (id, bytes[equals + 1..open].trim_ascii(), at + 1));
        }
        at = string_end(bytes, at);
        // After a stray apostrophe, the records up to the next would pass for one string.
        if !matches!(bytes[at..].trim_ascii_start(), [b',' | b')', ..]) {
            return None;
        }
    }
}

/// `#12`
#[inline]
pub fn id(text: &[u8]) -> Option<u32> {
    let digits = text.strip_prefix(b"#").filter(|digits| (1..20).contains(&digits.len()))?;
    digits
        .iter()
        .try_fold(0u64, |id, digit| {
            digit.is_ascii_digit().then(|| id * 10 + u64::from(digit - b'0'))
        })?
        .try_into()
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_is_found_wherever_it_stands() {
        for length in 0..50 {
            let bytes: Vec<u8> =
                (0..length).map(|at| if at % 19 == 5 { b';' } else { b'x' }).collect();
            for from in 0..length + 2 {
                assert_eq!(
                    find(&bytes, from, [b'=', b';']),
                    (from..length).find(|&at| bytes[at] == b';')
                );
            }
        }
    }

    #[test]
    fn records_end_where_the_library_ends_them() {
        for text in [
            r"#1=A();",
            r"#20 = B ( 'a;=''' , ('') ) ;",
            r"#4294967295=C('\S\'','\X2\673A\X0\',(#1,#2));",
        ] {
            let text = format!("{text}\n#9=Z('z');");
            let (id, keyword, _, end) =
                ifc_lite_core::EntityScanner::new(text.as_bytes()).next_entity().unwrap();
            assert_eq!(record(text.as_bytes(), 0), Some((id, keyword.as_bytes(), end)));
        }
    }

    #[test]
    fn a_damaged_record_does_not_swallow_the_next() {
        for text in [
            "#1=A(#2,",
            "#1=A(#2;",
            "#1=A('it's');",
            "#1=A('open);",
            "#1=A()",
            "#=A();",
            "1=A();",
            "#4294967296=A();",
        ] {
            assert_eq!(record(format!("{text}\n#9=Z('z');").as_bytes(), 0), None, "{text}");
        }
    }
}
