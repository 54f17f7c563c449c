//! TOML typed with a Chinese input method: full-width punctuation, curly quotes and bare Chinese
//! table names.

use crate::base::text::narrow;

fn repair_line(line: &str, out: &mut String) {
    let is_header =
        line.trim_start().starts_with(['[', '［', '【']) && !line.contains(['=', '＝', ',', '，']);
    let mut closers: &[char] = &[];
    let mut word = String::new();
    let flush = |word: &mut String, out: &mut String| {
        let (name, quote) = (word.trim(), if word.is_ascii() { "" } else { "\"" });
        out.extend([quote, name, quote]);
        word.clear();
    };
    for (at, c) in line.char_indices() {
        if let Some(&quote) = closers.first() {
            let closes = closers.contains(&c) && !(quote == '"' && line[..at].ends_with('\\'));
            out.push(if closes { quote } else { c });
            closers = if closes { &[] } else { closers };
            continue;
        }
        closers = match c {
            '"' => &['"'],
            '\'' => &['\''],
            '“' | '”' | '＂' => &['"', '”', '“', '＂'],
            '‘' | '’' | '＇' => &['\'', '’', '‘', '＇'],
            _ => &[],
        };
        let plain = match c {
            '【' => '[',
            '】' => ']',
            '。' => '.',
            c => closers.first().copied().unwrap_or(narrow(c)),
        };
        if is_header && !"[].\"'#\r\n".contains(plain) {
            word.push(plain);
            continue;
        }
        flush(&mut word, out);
        out.push(plain);
        if plain == '#' {
            return out.push_str(&line[at + c.len_utf8()..]);
        }
    }
    flush(&mut word, out);
}

/// `text` with those mended outside strings and comments. Lines keep their numbers.
pub fn repaired(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    text.split_inclusive('\n').for_each(|line| repair_line(line, &mut out));
    out
}

#[cfg(test)]
mod tests {
    #[test]
    fn punctuation_is_mended_but_names_are_kept() {
        let typed = "［zone．机房A］\ndischarge_time　＝ “8 s” ＃ 注：“甲”\nspaces = [\"厅（一）\"，\"“乙”\"]\n";
        let mended = "[zone.\"机房A\"]\ndischarge_time = \"8 s\" # 注：“甲”\nspaces = [\"厅（一）\",\"“乙”\"]\n";
        assert_eq!(super::repaired(typed), mended);
    }
}
