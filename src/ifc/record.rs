//! One STEP record, split into attributes without copying.

use super::syntax::{self, find, string_end};
use crate::base::limits::NESTING;
use crate::model::Vec3;
use smallvec::SmallVec;

/// Most numbers are as short as `0.` or `-12.5`. With so few digits, one division gives the nearest float.
fn short_decimal(text: &[u8]) -> Option<f64> {
    let (sign, text) = text.strip_prefix(b"-").map_or((1.0, text), |rest| (-1.0, rest));
    if text.len() > 15 || !text.first()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut scale) = (0u64, 0u64);
    for &byte in text {
        match byte {
            b'0'..=b'9' => (digits, scale) = (digits * 10 + u64::from(byte - b'0'), scale * 10),
            b'.' if scale == 0 => scale = 1,
            _ => return None,
        }
    }
    Some(sign * digits as f64 / scale.max(1) as f64)
}

/// An attribute, as written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attr<'a>(pub &'a [u8]);

/// The comma-separated items between a pair of brackets.
pub struct Items<'a> {
    /// They end these bytes. What comes before them is kept, since a short slice is slower to search.
    bytes: &'a [u8],
    next: usize,
}

impl<'a> Items<'a> {
    /// The one attribute of a record that has no other.
    pub fn whole(self) -> Attr<'a> {
        Attr(self.bytes[self.next..].trim_ascii())
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Attr<'a>;

    #[inline]
    fn next(&mut self) -> Option<Attr<'a>> {
        let (bytes, start, mut depth) = (self.bytes, self.next, 0usize);
        let mut at = start;
        let end = loop {
            let mark = if depth == 0 {
                find(bytes, at, [b',', b'\'', b'('])
            } else {
                find(bytes, at, [b')', b'\'', b'('])
            };
            let Some(mark) = mark else { break bytes.len() };
            at = mark + 1;
            match bytes[mark] {
                b',' => break mark,
                b'\'' => at = string_end(bytes, mark),
                b'(' if depth == NESTING => return None,
                b'(' => depth += 1,
                _ => depth -= 1,
            }
        };
        self.next = bytes.len().min(end + 1);
        Some(Attr(bytes[start..end].trim_ascii())).filter(|attr| !attr.0.is_empty())
    }
}

impl<'a> Attr<'a> {
    pub fn is_unset(self) -> bool {
        matches!(self.0, b"" | b"$" | b"*")
    }

    pub fn id(self) -> Option<u32> {
        syntax::id(self.0)
    }

    /// A finite number, bare or wrapped in a measure type.
    pub fn number(self) -> Option<f64> {
        short_decimal(self.0).or_else(|| {
            let bare = self.typed().map_or(self, |(_, inner)| inner);
            std::str::from_utf8(bare.0).ok()?.parse().ok().filter(|number: &f64| number.is_finite())
        })
    }

    /// The bytes between a string's quotes.
    pub fn raw_string(self) -> Option<&'a [u8]> {
        self.0.strip_prefix(b"'")?.strip_suffix(b"'")
    }

    pub fn word(self) -> Option<&'a str> {
        std::str::from_utf8(self.0.strip_prefix(b".")?.strip_suffix(b".")?).ok()
    }

    /// `IFCLABEL('x')` as its keyword and its value.
    pub fn typed(self) -> Option<(&'a [u8], Attr<'a>)> {
        let inner = self
            .0
            .strip_suffix(b")")
            .filter(|inner| inner.first().is_some_and(u8::is_ascii_alphabetic))?;
        let open = inner.iter().position(|&byte| byte == b'(')?;
        Some((inner[..open].trim_ascii(), Attr(inner[open + 1..].trim_ascii())))
    }

    /// A list's items; anything else that is set counts as a list of one.
    pub fn items(self) -> Items<'a> {
        let bytes = match self.0 {
            [b'(', inner @ .., b')'] => inner,
            _ if self.is_unset() => b"",
            single => single,
        };
        Items { bytes, next: 0 }
    }

    pub fn ids(self) -> impl Iterator<Item = u32> + 'a {
        self.typed().map_or(self, |(_, inner)| inner).items().filter_map(Attr::id)
    }

    /// Two or three coordinates.
    pub fn vector(self) -> Option<Vec3> {
        let mut items =
            self.items().bytes.split(|&byte| byte == b',').map(|item| Attr(item.trim_ascii()));
        Some(Vec3::new(
            items.next()?.number()?,
            items.next()?.number()?,
            items.next().map_or(Some(0.0), Attr::number)?,
        ))
    }
}

pub struct Record<'a> {
    pub id: u32,
    /// Where it starts in the file's bytes.
    pub start: usize,
    pub keyword: &'a [u8],
    attributes: SmallVec<[Attr<'a>; 12]>,
}

/// `#1=NAME(…);` as its keyword and its attributes, which are not split until asked for.
#[inline]
pub fn head(bytes: &[u8]) -> Option<(&[u8], Items<'_>)> {
    let equals = find(bytes, 0, [b'='])?;
    let open = find(bytes, equals, [b'('])?;
    let keyword =
        Some(bytes[equals + 1..open].trim_ascii()).filter(|keyword| !keyword.is_empty())?;
    Some((
        keyword,
        Items {
            bytes: bytes.strip_suffix(b";")?.trim_ascii_end().strip_suffix(b")")?,
            next: open + 1,
        },
    ))
}

impl<'a> Record<'a> {
    #[inline]
    pub fn parse(id: u32, start: usize, bytes: &'a [u8]) -> Option<Self> {
        let (keyword, items) = head(bytes)?;
        let mut record = Record { id, start, keyword, attributes: SmallVec::new() };
        items.for_each(|attribute| record.attributes.push(attribute));
        Some(record)
    }

    pub fn is(&self, keyword: &str) -> bool {
        self.keyword.eq_ignore_ascii_case(keyword.as_bytes())
    }

    pub fn get(&self, index: usize) -> Attr<'a> {
        self.attributes.get(index).copied().unwrap_or_default()
    }

    pub fn len(&self) -> usize {
        self.attributes.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_lists_hide_their_commas() {
        let record =
            Record::parse(7, 0, b"#7 = IFCX('a,''(b' , (#1,#22),$,IFCREAL(1.E-05),.T.,(1.,2.));")
                .unwrap();
        assert_eq!(record.get(0).raw_string().unwrap(), b"a,''(b");
        assert_eq!(record.get(1).ids().collect::<Vec<_>>(), [1, 22]);
        assert!(record.get(2).is_unset() && record.get(9).is_unset());
        assert_eq!((record.get(3).number(), record.get(4).word()), (Some(1e-5), Some("T")));
        assert_eq!(record.get(5).vector(), Some(Vec3::new(1.0, 2.0, 0.0)));
    }

    #[test]
    fn short_numbers_read_as_the_standard_library_reads_them() {
        for text in [
            "0.",
            "-12.5",
            "0.1",
            "7",
            "3567890.1234567",
            "0.0000000000003",
            "1.5E3",
            "1.2.3",
            "-",
            ".",
        ] {
            assert_eq!(Attr(text.as_bytes()).number(), text.parse().ok(), "{text}");
        }
    }

    #[test]
    fn only_finite_numbers_are_numbers() {
        assert!(
            [&b"NAN"[..], b"1.E999", b"inf", b"-1.#IND"]
                .iter()
                .all(|raw| Attr(raw).number().is_none())
        );
    }
}
