//! Makers' model codes, such as `Z41H-16`. In a pattern `#` is a digit and `@` a letter.

/// Whether `text` starts with a code of this pattern. One that ends in a letter of its own must not
/// run on into a word, unless the pattern ends in `*`.
pub fn starts(text: &str, pattern: &str) -> bool {
    let (stem, runs_on) = pattern.strip_suffix('*').map_or((pattern, false), |stem| (stem, true));
    let (text, stem) = (text.as_bytes(), stem.as_bytes());
    let fits = |(wanted, found): (&u8, &u8)| match wanted {
        b'#' => found.is_ascii_digit(),
        b'@' => found.is_ascii_alphabetic(),
        _ => wanted == found,
    };
    if text.len() < stem.len() || !stem.iter().zip(text).all(fits) {
        return false;
    }
    let is_letter = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphabetic);
    runs_on || !is_letter(stem.last()) || !is_letter(text.get(stem.len()))
}

/// Where each run of Latin letters and digits starts.
pub fn places(text: &str) -> impl Iterator<Item = usize> + '_ {
    let bytes = text.as_bytes();
    (0..bytes.len()).filter(move |&at| {
        bytes[at].is_ascii_alphanumeric() && (at == 0 || !bytes[at - 1].is_ascii_alphanumeric())
    })
}
