//! Quantities as engineers type them: `1.2 kPa`, `6m³`, `20℃`, `１５ L/(min·㎡)`.

use super::*;
use crate::base::Text;
use crate::base::text::narrow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    /// In SI units.
    pub value: f64,
    pub dim: Dim,
    /// No unit was written.
    pub bare: bool,
}

/// Spellings (lower case), their size, and a unit of their dimension.
const WORDS: &[(&[&str], f64, Unit)] = &[
    (&["%"], 0.01, ONE),
    (&["ppm"], 1e-6, ONE),
    (&["次", "目", "1"], 1.0, ONE),
    (&["m", "米", "metre", "metres", "meter", "meters"], 1.0, M),
    (&["mm", "毫米"], 1e-3, M),
    (&["cm", "厘米"], 1e-2, M),
    (&["dm", "分米"], 0.1, M),
    (&["km", "千米", "公里"], 1e3, M),
    (&["um", "µm", "μm", "微米"], 1e-6, M),
    (&["in", "inch", "英寸"], 0.0254, M),
    (&["ft", "英尺"], 0.3048, M),
    (&["平方米", "平米"], 1.0, M2),
    (&["平方厘米"], 1e-4, M2),
    (&["平方毫米"], 1e-6, M2),
    (&["立方米", "立方"], 1.0, M3),
    (&["l", "升", "litre", "liter"], 1e-3, M3),
    (&["kg", "千克", "公斤"], 1.0, KG),
    (&["g", "克"], 1e-3, KG),
    (&["t", "吨"], 1e3, KG),
    (&["s", "sec", "second", "seconds", "秒"], 1.0, S),
    (&["min", "mins", "minute", "minutes", "分钟", "分"], 60.0, S),
    (&["h", "hr", "hour", "hours", "小时", "时"], 3600.0, S),
    (&["d", "day", "days", "天"], 86400.0, S),
    (&["degc", "°c", "c", "摄氏度"], 1.0, DEG_C),
    (&["deg", "°", "度", "degree", "degrees"], DEG.factor, DEG),
    (&["rad"], 1.0, DEG),
    (&["pa", "帕"], 1.0, PA),
    (&["kpa", "千帕"], 1e3, PA),
    (&["mpa", "兆帕"], 1e6, PA),
    (&["bar", "巴"], 1e5, PA),
    (&["psi"], 6894.757, PA),
    // The codes count a metre of water as 0.01 MPa.
    (&["mh2o", "米水柱"], 1e4, PA),
    (&["lpm"], L_MIN.factor, L_MIN),
    (&["cmh"], M3_H.factor, M3_H),
];

fn normalise(text: &str) -> String {
    let mut out = String::new();
    for c in text.trim().chars().map(narrow) {
        match c {
            '²' => out.push('2'),
            '³' => out.push('3'),
            '₂' => out.push('2'),
            '℃' => out.push_str("°c"),
            '℉' => out.push_str("°f"),
            'º' | '˚' => out.push('°'),
            '㎡' => out.push_str("m2"),
            '㎥' => out.push_str("m3"),
            '㎜' => out.push_str("mm"),
            '㎝' => out.push_str("cm"),
            '㎠' => out.push_str("cm2"),
            '㎟' => out.push_str("mm2"),
            '㎏' => out.push_str("kg"),
            '㎩' => out.push_str("pa"),
            '㎪' => out.push_str("kpa"),
            '㎫' => out.push_str("mpa"),
            '−' | '–' => out.push('-'),
            '每' => out.push('/'),
            '。' => out.push('.'),
            c => out.push(c.to_ascii_lowercase()),
        }
    }
    out
}

fn word(term: &str) -> Option<(Dim, f64)> {
    let find = |name: &str| WORDS.iter().find(|(names, ..)| names.contains(&name));
    if let Some((_, factor, unit)) = find(term) {
        return Some((unit.dim, *factor));
    }
    let power = term.chars().last()?.to_digit(4)? as i8;
    let (_, factor, unit) = find(term[..term.len() - 1].trim_end_matches('^'))?;
    Some((Dim::NONE.times(unit.dim, power)?, factor.powi(power.into())))
}

/// A unit's dimension and size. All that follows the first `/` divides.
pub fn parse_unit(text: &str) -> Option<(Dim, f64)> {
    let text = normalise(text);
    let (above, below) = text.split_once('/').unwrap_or((&text, ""));
    if text.ends_with('/') {
        return None;
    }
    let (mut dim, mut factor) = (Dim::NONE, 1.0);
    for (part, power) in [(above, 1), (below, -1)] {
        for term in part
            .split(['/', '(', ')', '*', '·', '•', '⋅', '×', '.', ' '])
            .filter(|term| !term.is_empty())
        {
            let (term_dim, size) = word(term)?;
            dim = dim.times(term_dim, power)?;
            factor *= size.powi(power.into());
        }
    }
    Some((dim, factor))
}

/// A number and its unit, or what is wrong with them.
pub fn parse_quantity(typed: &str) -> Result<Quantity, Text> {
    let text = normalise(typed);
    let bytes = text.as_bytes();
    let is_exponent = |i: usize| {
        let rest = &text[i + 1..];
        i > 0
            && rest
                .strip_prefix(['+', '-'])
                .unwrap_or(rest)
                .starts_with(|c: char| c.is_ascii_digit())
    };
    let in_number = |i: usize| {
        matches!(bytes[i], b'0'..=b'9' | b'.' | b'+' | b'-') || bytes[i] == b'e' && is_exponent(i)
    };
    let (number, unit) =
        text.split_at((0..bytes.len()).find(|&i| !in_number(i)).unwrap_or(bytes.len()));
    let unit = unit.trim();
    if unit.starts_with(|c: char| c == ',' || c.is_ascii_digit() && !unit.starts_with("1/")) {
        return Err(text!(
            "`{typed}` is ambiguous: write decimals with a point, and no thousands separator",
            "`{typed}` 有歧义：小数请用小数点，且不要用千位分隔符"
        ));
    }
    let number: f64 = number
        .parse()
        .map_err(|_| text!("`{typed}` does not start with a number", "`{typed}` 不是以数字开头"))?;
    let (dim, value) = match unit {
        "k" => (DEG_C.dim, number - 273.15),
        "°f" | "degf" => (DEG_C.dim, (number - 32.0) / 1.8),
        _ => {
            let (dim, factor) = parse_unit(unit).ok_or_else(|| {
                text!("the unit of `{typed}` is not known", "无法识别 `{typed}` 的单位")
            })?;
            (dim, number * factor)
        }
    };
    if !value.is_finite() {
        return Err(text!("`{typed}` is too large", "`{typed}` 数值过大"));
    }
    Ok(Quantity { value, dim, bare: unit.is_empty() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings() {
        let cases = [
            ("1.2 kPa", 1200.0, PA),
            ("１．２ＫＰａ", 1200.0, PA),
            ("2.5Mpa", 2.5e6, PA),
            ("6m³", 6.0, M3),
            ("6 立方米", 6.0, M3),
            ("6 m^3", 6.0, M3),
            ("－10℃", -10.0, DEG_C),
            ("293.15 K", 20.0, DEG_C),
            ("7.8％", 0.078, ONE),
            ("5e-5", 5e-5, ONE),
            ("60 L/(min·㎡)", 1e-3, M_S),
            ("36 次/h", 0.01, PER_HOUR),
            ("2 dm3/s", 2e-3, L_S),
        ];
        for (typed, value, unit) in cases {
            let quantity = parse_quantity(typed).unwrap();
            assert!(
                (quantity.value - value).abs() < 1e-9 * value.abs() && quantity.dim == unit.dim,
                "{typed}"
            );
        }
    }

    #[test]
    fn ambiguous_and_broken_forms_are_refused() {
        for typed in [
            "1,200 Pa",
            "1,2 kPa",
            "1 200 Pa",
            "kPa",
            "",
            "3 furlongs",
            "1e999 m",
            "nan",
            "2 m/",
            "1-2 m",
        ] {
            assert!(parse_quantity(typed).is_err(), "{typed}");
        }
    }
}
