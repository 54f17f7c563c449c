//! `.ifczip`: one IFC file in a zip archive.

use crate::base::limits::{MODEL_BYTES, UNZIP_ALLOWANCE, UNZIP_RATIO};
use crate::base::{Error, Result};
use std::io::{Cursor, Read};
use std::sync::Arc;

/// The model in an archive, or `bytes` themselves if they are none. Content decides, not the extension.
pub fn unpack(bytes: Arc<Vec<u8>>) -> Result<Arc<Vec<u8>>> {
    if !bytes.starts_with(b"PK") {
        return Ok(bytes);
    }
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::new(text!(
            "the zip archive cannot be opened: {cause}",
            "无法打开 zip 压缩包：{cause}"
        ))
    };
    let most = (bytes.len() as u64 * UNZIP_RATIO + UNZIP_ALLOWANCE).min(MODEL_BYTES);
    let mut archive =
        zip::ZipArchive::new(Cursor::new(&bytes[..])).map_err(|cause| damaged(&cause))?;
    let entries = archive.len();
    let is_model = |i: &usize| {
        archive.by_index_raw(*i).is_ok_and(|entry| {
            entry.name_raw().to_ascii_lowercase().ends_with(b".ifc")
                && !entry.name_raw().starts_with(b"__MACOSX")
        })
    };
    let models: Vec<usize> = (0..entries).filter(is_model).collect();
    let [only] = models[..] else {
        let count = models.len();
        return Err(Error::new(text!(
            "the archive holds {count} .ifc files, where an .ifczip holds one",
            "压缩包内有 {count} 个 .ifc 文件，而 .ifczip 应只含一个"
        ))
        .help(text!("unpack it into the project's folder", "请将其解压到项目文件夹中")));
    };
    let entry = archive.by_index(only).map_err(|cause| damaged(&cause))?;
    let (stated, mut model) = (entry.size(), Vec::new());
    if stated > most || model.try_reserve_exact(stated as usize + 1).is_err() {
        return Err(Error::new(text!(
            "the archive unpacks to {stated} bytes, beyond the limit for its size or the memory at hand",
            "压缩包解压后为 {stated} 字节，超出其大小对应的上限或可用内存"
        )));
    }
    entry.take(stated + 1).read_to_end(&mut model).map_err(|cause| damaged(&cause))?;
    if model.len() as u64 != stated {
        return Err(damaged(&"size mismatch"));
    }
    Ok(model.into())
}
