//! IFC bytes to a [`Model`]. No other module knows the IFC library or the STEP syntax.

mod absent;
mod archive;
mod classes;
mod damage;
mod envelope;
mod extract;
mod index;
mod mesher;
mod placement;
mod products;
mod properties;
mod ranks;
mod record;
mod relations;
mod shapes;
mod status;
mod strings;
mod survey;
mod syntax;
mod units;

pub use properties::Wanted;
#[cfg(fuzzing)]
pub use strings::decode as decode_string;

use crate::base::{Error, Result, error::contained};
use crate::model::Model;
use encoding_rs::Encoding;
use std::sync::Arc;

pub struct Reader<'a> {
    pub encoding: Option<&'static Encoding>,
    pub wanted: Wanted<'a>,
}

impl Reader<'_> {
    /// Reads file number `number` of a project, zipped or not. The bytes are shared so that they
    /// can be hashed meanwhile.
    pub fn read(&self, name: &str, number: u32, bytes: Arc<Vec<u8>>) -> Result<Model> {
        // Without a sink the library writes its own remarks to stderr.
        ifc_lite_core::set_report_sink(|_| {});
        let read = || {
            let text = envelope::open(archive::unpack(bytes)?, self.encoding)?;
            let (step, found) = index::Step::scan(text, number)?;
            products::read(Arc::from(name), step, &found, self.wanted)
        };
        let failed = |cause| {
            Err(Error::new(text!("the IFC reader failed: {cause}", "IFC 读取器出错：{cause}")))
        };
        contained(read).unwrap_or_else(failed).map_err(|error| error.in_file(name))
    }
}
