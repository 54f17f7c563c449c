//! Reads the example files. A mistake in one case fails that case alone.

use crate::design;
use std::fs;
use std::path::Path;

#[derive(Clone, Default)]
pub struct Project {
    pub scene: String,
    pub design: Option<String>,
    /// It is checked with `--review`.
    pub review: bool,
}

pub struct Expectation {
    pub rule: String,
    /// As the JSON report spells it.
    pub verdict: &'static str,
    /// The name of an element that a finding must point at.
    pub element: Option<String>,
}

#[derive(Default)]
pub struct Case {
    pub file: String,
    pub line: usize,
    pub title: String,
    pub project: Project,
    pub expected: Vec<Expectation>,
    /// The only rules that may have a finding which no other explains.
    pub only: Option<Vec<String>>,
    pub mistake: Option<String>,
    pack: String,
}

pub fn all(root: &Path) -> Vec<Case> {
    let files = crate::entries(&root.join("tests/examples/cases"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|end| end == "txt"));
    files.flat_map(|path| read(root, &path)).collect()
}

fn read(root: &Path, path: &Path) -> Vec<Case> {
    let file = path.file_name().unwrap().to_string_lossy().into_owned();
    // The lines before the first title are a case that all the others start from.
    let (mut case, mut cases) = (Case { file, ..Case::default() }, Vec::new());
    for (number, line) in (1..).zip(fs::read_to_string(path).unwrap().lines().map(str::trim)) {
        if let Some(title) = line.strip_prefix("==") {
            let Case { file, project, pack, mistake, .. } = cases.first().unwrap_or(&case);
            let (file, project, pack, mistake) =
                (file.clone(), project.clone(), pack.clone(), mistake.clone());
            let next = Case {
                file,
                line: number,
                title: title.trim().to_owned(),
                project,
                pack,
                mistake,
                ..Case::default()
            };
            cases.push(std::mem::replace(&mut case, next));
        } else if let Err(why) = case.apply(root, line, &cases) {
            case.mistake.get_or_insert(format!("line {number}: {why}"));
        }
    }
    cases.push(case);
    cases.split_off(1)
}

fn first_word(line: &str) -> (&str, &str) {
    line.split_once(' ').map_or((line, ""), |(word, rest)| (word, rest.trim_start()))
}

fn base(root: &Path, name: &str) -> Result<Project, String> {
    let found = ["tests/examples/bases", "fixtures"].into_iter().find_map(|place| {
        let read = |file: &str| fs::read_to_string(root.join(place).join(name).join(file)).ok();
        Some(Project { scene: read("model.scene")?, design: read("firelint.toml"), review: false })
    });
    found
        .or((name == "none").then(Project::default))
        .ok_or_else(|| format!("no base is called `{name}`"))
}

/// The edits that a scene and a design file have in common.
fn edit(text: &str, line: &str) -> Result<String, String> {
    let holding = |part: &str| {
        if !part.is_empty() && text.contains(part) {
            Ok(())
        } else {
            Err(format!("`{part}` matches nothing"))
        }
    };
    match first_word(line) {
        ("add", line) => Ok(format!("{}\n{line}\n", text.trim_end())),
        ("delete", part) => holding(part)
            .map(|()| text.split_inclusive('\n').filter(|line| !line.contains(part)).collect()),
        ("replace", both) => {
            let (old, new) = both.split_once("=>").ok_or("write `replace OLD => NEW`")?;
            let [old, new] = [old, new].map(|part| part.trim().replace("\\n", "\n"));
            holding(&old).map(|()| text.replace(&old, &new))
        }
        (other, _) => Err(format!("no edit is called `{other}`")),
    }
}

impl Case {
    fn apply(&mut self, root: &Path, line: &str, earlier: &[Case]) -> Result<(), String> {
        let design = self.project.design.as_deref().unwrap_or_default();
        match first_word(line) {
            _ if line.is_empty() || line.starts_with('#') => {}
            ("pack", name) => self.pack = name.to_owned(),
            ("base", name) => self.project = base(root, name)?,
            ("from", title) => {
                let case = earlier
                    .iter()
                    .rfind(|case| case.title == title)
                    .ok_or_else(|| format!("no earlier case is called `{title}`"))?;
                (self.project, self.mistake) = (case.project.clone(), case.mistake.clone());
            }
            ("review", "") => self.project.review = true,
            ("only", rules) => {
                self.only = Some(rules.split_whitespace().map(|rule| self.id(rule)).collect())
            }
            ("+", line) => self.project.scene = edit(&self.project.scene, &format!("add {line}"))?,
            ("scene", line) => self.project.scene = edit(&self.project.scene, line)?,
            ("design", "drop") => {
                drop(self.project.design.take().ok_or("there is no design file to drop")?)
            }
            ("design", line) => self.project.design = Some(edit(design, line)?),
            ("set", line) => self.project.design = Some(design::set(design, line)?),
            ("unset", line) => self.project.design = Some(design::unset(design, line)?),
            ("pass", rules) => self.expect("pass", rules),
            ("fail", rules) => self.expect("fail", rules),
            ("unknown", rules) => self.expect("unknown", rules),
            ("na", rules) => self.expect("not-applicable", rules),
            ("manual", rules) => self.expect("manual", rules),
            (other, _) => return Err(format!("a case has no line that starts with `{other}`")),
        }
        Ok(())
    }

    fn id(&self, rule: &str) -> String {
        if rule.contains('/') { rule.to_owned() } else { format!("{}/{rule}", self.pack) }
    }

    fn expect(&mut self, verdict: &'static str, line: &str) {
        let (rules, element) = line
            .split_once('@')
            .map_or((line, None), |(rules, name)| (rules, Some(name.trim().trim_matches('"'))));
        for rule in rules.split_whitespace() {
            self.expected.push(Expectation {
                rule: self.id(rule),
                verdict,
                element: element.map(str::to_owned),
            });
        }
    }
}
