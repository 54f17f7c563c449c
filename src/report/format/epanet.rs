//! A water network as an EPANET input file.

use crate::base::Result;
use crate::report::Project;

/// `subject` names the object, group or system whose discharge is wanted.
pub fn input_file(_project: &Project, _subject: Option<&str>) -> Result<String> {
    todo!()
}
