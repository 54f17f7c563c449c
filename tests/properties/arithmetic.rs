//! A pocket calculator for the formulas of a sheet.

use std::f64::consts::PI;

pub fn evaluate(formula: &str) -> Result<f64, String> {
    let text = formula.replace(' ', "");
    let mut reader = Reader(&text);
    let value = reader.sum()?;
    if reader.0.is_empty() { Ok(value) } else { Err(format!("cannot read `{}`", reader.0)) }
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn eat(&mut self, sign: char) -> bool {
        self.0.strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    fn take(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let (word, rest) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        self.0 = rest;
        word
    }

    fn sum(&mut self) -> Result<f64, String> {
        let mut value = self.product()?;
        while let Some(sign) = ['+', '-'].into_iter().find(|&sign| self.eat(sign)) {
            value += if sign == '+' { self.product()? } else { -self.product()? };
        }
        Ok(value)
    }

    fn product(&mut self) -> Result<f64, String> {
        let mut value = self.power()?;
        while let Some(sign) = ['×', '/'].into_iter().find(|&sign| self.eat(sign)) {
            value *= if sign == '×' { self.power()? } else { self.power()?.recip() };
        }
        Ok(value)
    }

    fn power(&mut self) -> Result<f64, String> {
        if self.eat('-') {
            return Ok(-self.power()?);
        }
        let base = self.atom()?;
        Ok(if self.eat('^') { base.powf(self.power()?) } else { base })
    }

    fn atom(&mut self) -> Result<f64, String> {
        if self.eat('π') {
            return Ok(PI);
        }
        if self.0.starts_with(|c: char| c.is_ascii_digit()) {
            let mut last = ' ';
            let digits = self.take(|c| {
                std::mem::replace(&mut last, c) == 'e' && c == '-'
                    || c.is_ascii_digit()
                    || ".e".contains(c)
            });
            return digits.parse().map_err(|_| format!("`{digits}` is no number"));
        }
        let (name, mut arguments) = (self.take(|c| c.is_ascii_lowercase()), Vec::new());
        while self.eat(if arguments.is_empty() { '(' } else { ',' }) {
            arguments.push(self.sum()?);
        }
        match (self.eat(')'), name, &arguments[..]) {
            (true, "", [x]) => Ok(*x),
            (true, "sqrt", [x]) => Ok(x.sqrt()),
            (true, "lg", [x]) => Ok(x.log10()),
            (true, "ln", [x]) => Ok(x.ln()),
            (true, "abs", [x]) => Ok(x.abs()),
            (true, "ceil", [x]) => Ok(x.ceil()),
            (true, "max", [a, b]) => Ok(a.max(*b)),
            (true, "min", [a, b]) => Ok(a.min(*b)),
            _ => Err(format!("cannot read `{name}` before `{}`", self.0)),
        }
    }
}

#[test]
fn it_keeps_the_order_of_operations() {
    assert_eq!(evaluate("2 + 3 × 2^-1 - max(1, sqrt(4)) / 4e-1 - (-1)"), Ok(-0.5));
    assert!(evaluate("2 3x").is_err());
}
