//! A discharge's splits, and the sections between them.

use super::tree::Tree;

/// From a split to the next split or nozzle.
pub struct Section {
    /// The number of splits above it.
    pub level: u32,
    pub paths: Vec<usize>,
}

impl Tree {
    /// The paths that end in a fitting with two or more outlets that flow.
    pub fn splits(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.paths.len()).filter(|&path| self.paths[path].children.len() > 1)
    }

    /// Those below the first split, level by level.
    pub fn sections(&self) -> Vec<Section> {
        let mut sections: Vec<Section> = Vec::new();
        let mut section_of: Vec<Option<usize>> = Vec::with_capacity(self.paths.len());
        for (number, path) in self.paths.iter().enumerate() {
            let parent = path.parent.map(|parent| parent as usize);
            let mut section = parent.and_then(|parent| section_of[parent]);
            if parent.is_some_and(|parent| self.paths[parent].children.len() > 1) {
                sections.push(Section {
                    level: section.map_or(0, |above| sections[above].level) + 1,
                    paths: Vec::new(),
                });
                section = Some(sections.len() - 1);
            }
            section.into_iter().for_each(|section| sections[section].paths.push(number));
            section_of.push(section);
        }
        sections.sort_by_key(|section| section.level);
        sections
    }
}
