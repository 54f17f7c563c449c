//! `*` and `?` patterns over names, rule ids and paths.

pub fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?'])
}

/// Whether all of `text` fits `pattern`. Brackets are ordinary characters: element names are full
/// of them.
pub fn matches(pattern: &str, text: &str) -> bool {
    let (mut pattern, mut text) = (pattern.chars(), text.chars());
    let mut last_star = None;
    loop {
        let here = text.clone();
        match (pattern.next(), text.next()) {
            (Some('*'), _) => {
                text = here;
                last_star = Some((pattern.clone(), text.clone()));
            }
            (Some(p), Some(t)) if p == t || p == '?' => {}
            (None, None) => return true,
            _ => {
                let Some((after_star, from)) = &mut last_star else { return false };
                if from.next().is_none() {
                    return false;
                }
                (pattern, text) = (after_star.clone(), from.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn stars_and_marks() {
        assert!(
            matches("机房?", "机房A")
                && matches("*/vent-*", "cecs386-2014/vent-area")
                && matches("a*", "a")
        );
        assert!(matches("*[1]", "pipe [1]") && matches("*ab", "aab"));
        assert!(!matches("机房?", "机房") && !matches("*b", "abc") && !matches("", "a"));
    }
}
