//! Values that may be unknown, and what it would take to know them.

use super::text::Phrase;
use std::sync::Arc;

/// A value, or everything that stands in its way.
pub type Known<T> = Result<T, Unknown>;

/// One thing that the user can supply or mend.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Need {
    /// A key of the design file.
    Input {
        key: &'static str,
        /// As rules name it, which tells apart two inputs of one key.
        input: &'static str,
        /// `system`, `zone`, `object`, `product` or `project`.
        table: &'static str,
        name: Arc<str>,
        /// The rest of a dotted key, such as `elbow.DN50`.
        entry: Option<Arc<str>>,
    },
    /// Elements of a kind that the model lacks.
    Elements { key: &'static str, kind: Phrase },
    /// Anything else, with what to do about it.
    Repair { key: &'static str, advice: Phrase },
}

impl Need {
    pub fn key(&self) -> &'static str {
        match self {
            Need::Input { key, .. } | Need::Elements { key, .. } | Need::Repair { key, .. } => key,
        }
    }
}

/// The needs behind an unknown value; never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unknown(Arc<[Need]>);

impl Unknown {
    pub fn repair(key: &'static str, en: &'static str, zh: &'static str) -> Self {
        Need::Repair { key, advice: Phrase(en, zh) }.into()
    }

    /// The arithmetic left the range of numbers or of physics.
    pub fn impossible() -> Self {
        Unknown::repair(
            "plausible_values",
            "a formula has no result for these values; look for a zero, a wrong unit or a solid volume larger than its room",
            "按现有数值公式无解；请检查是否有零值、单位错误或固体体积大于房间容积",
        )
    }

    pub fn geometry() -> Self {
        Unknown::repair(
            "geometry",
            "an element has no usable body; export it with its geometry",
            "有构件缺少可用的几何体；请连同几何体一起导出",
        )
    }

    pub fn needs(&self) -> &[Need] {
        &self.0
    }

    pub fn and(&self, other: &Unknown) -> Unknown {
        let mut new = other.0.iter().filter(|need| !self.0.contains(need)).peekable();
        if new.peek().is_none() {
            return self.clone();
        }
        Unknown(self.0.iter().chain(new).cloned().collect())
    }

    /// Adds `more` to the needs gathered so far.
    pub fn gather(so_far: &mut Option<Unknown>, more: &Unknown) {
        *so_far = Some(so_far.as_ref().map_or_else(|| more.clone(), |known| known.and(more)));
    }
}

impl From<Need> for Unknown {
    fn from(need: Need) -> Self {
        Unknown(Arc::new([need]))
    }
}

/// All of the values, or the needs of all that are unknown: unlike `collect`, it does not stop at
/// the first.
pub fn every<T>(values: impl IntoIterator<Item = Known<T>>) -> Known<Vec<T>> {
    let (mut known, mut unknown) = (Vec::new(), None);
    for value in values {
        match value {
            Ok(value) => known.push(value),
            Err(why) => Unknown::gather(&mut unknown, &why),
        }
    }
    unknown.map_or(Ok(known), Err)
}

pub fn sum(values: impl IntoIterator<Item = Known<f64>>) -> Known<f64> {
    every(values).map(|values| values.iter().fold(0.0, |sum, value| sum + value))
}

pub fn finite(value: f64) -> Known<f64> {
    if value.is_finite() { Ok(value) } else { Err(Unknown::impossible()) }
}

/// A tuple of the named [`Known`] values, or the needs of all that are unknown.
macro_rules! all {
    ($($name:ident),+) => {
        match ($(&$name,)+) {
            ($(Ok($name),)+) => Ok(($(Clone::clone($name),)+)),
            ($($name,)+) => {
                let mut unknown = None;
                $(if let Err(why) = $name { $crate::base::Unknown::gather(&mut unknown, why) })+
                Err(unknown.unwrap_or_else($crate::base::Unknown::impossible))
            }
        }
    };
}
