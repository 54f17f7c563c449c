//! Commands and flags.

use crate::base::Lang;
use crate::design::Deny;
use crate::output::bcf;
use crate::project::Reading;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Checks fire-suppression systems in IFC models against Chinese design codes
#[derive(Parser)]
#[command(
    name = "firelint",
    version,
    after_help = "Exit status: 0 no error, 1 errors, 2 some input could not be read."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Language of the output [default: the locale's]
    #[arg(long, global = true)]
    pub lang: Option<Lang>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check models against the codes (审查)
    Check(Box<Check>),
    /// Print the calculation sheet (计算书)
    Calc(Calc),
    /// Show the piping and rooms that were read (管网)
    Graph(Graph),
    /// Write or extend firelint.toml from the model (生成设计文件)
    Init(Init),
    /// List the rules (规则目录)
    Rules(Rules),
    /// Show one rule, or the reference of `inputs` or `facts` (规则说明)
    Explain(Explain),
    /// Install or remove the git pre-commit hook (提交前检查)
    Hook {
        #[command(subcommand)]
        action: Hook,
    },
    /// Print what a model should hold, as buildingSMART IDS 1.0 (信息交付要求)
    Ids(Target),
    /// Print the JSON Schema of firelint.toml
    Schema(Target),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, Subcommand)]
pub enum Hook {
    /// Run `firelint check --staged` before each commit, keeping any existing hook
    Install,
    /// Take it out again
    Uninstall,
}

#[derive(Args)]
pub struct Target {
    /// Write to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Projects {
    /// IFC files, or folders to search [default: .]
    pub paths: Vec<PathBuf>,
    /// Read further paths from FILE, one a line; `-` is standard input
    #[arg(long, value_name = "FILE")]
    pub files_from: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    #[value(alias = "full")]
    Text,
    Concise,
    Json,
    Jsonl,
    Sarif,
    Github,
    Junit,
    Html,
    Bcf,
    Xlsx,
    Csv,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub projects: Projects,
    /// The form of the output
    #[arg(short, long, default_value = "text")]
    pub format: CheckFormat,
    #[command(flatten)]
    pub target: Target,
    /// Run only these rules: ids, packs or globs
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub select: Option<Vec<String>>,
    /// Do not run these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub ignore: Vec<String>,
    /// Change a rule's severity: RULE=error or RULE=warning
    #[arg(long, value_name = "RULE=LEVEL", value_delimiter = ',')]
    pub severity: Vec<String>,
    /// Also exit 1 on these, and when nothing was checked
    #[arg(long, value_delimiter = ',')]
    pub deny: Vec<Deny>,
    /// Fail only on findings that are not in FILE
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Record today's findings in FILE [default: the baseline in use, or firelint-baseline.json]
    #[arg(long, value_name = "FILE", num_args = 0..=1, conflicts_with = "watch")]
    pub write_baseline: Option<Option<PathBuf>>,
    /// Check the projects that the git index changes, as they are in the index
    #[arg(long, conflicts_with = "watch")]
    pub staged: bool,
    /// Check again whenever a model or design file changes
    #[arg(long)]
    pub watch: bool,
    /// The version for --format bcf
    #[arg(long, default_value = "2.1", value_name = "VERSION")]
    pub bcf_version: bcf::Version,
    /// Show every missing input, and where each finding's values came from
    #[arg(short, long)]
    pub verbose: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CalcFormat {
    Text,
    #[value(alias = "md")]
    Markdown,
    Json,
    Jsonl,
    Xlsx,
    Csv,
}

#[derive(Args)]
pub struct Calc {
    #[command(flatten)]
    pub projects: Projects,
    /// The form of the output
    #[arg(short, long, default_value = "text")]
    pub format: CalcFormat,
    #[command(flatten)]
    pub target: Target,
    /// Print the look-up table of tank refill flows instead
    #[arg(long)]
    pub table: bool,
    /// The table's pipe material
    #[arg(long, default_value = "steel", requires = "table")]
    pub material: String,
    /// The overload flow of the table's water meter, such as "120 m3/h" [default: no meter]
    #[arg(long, value_name = "FLOW", requires = "table")]
    pub meter: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GraphFormat {
    Text,
    Json,
    Jsonl,
    Dot,
    Epanet,
}

#[derive(Args)]
pub struct Graph {
    #[command(flatten)]
    pub projects: Projects,
    /// The form of the output
    #[arg(short, long, default_value = "text")]
    pub format: GraphFormat,
    #[command(flatten)]
    pub target: Target,
    /// For epanet, the object, group or system that discharges [default: the governing one]
    #[arg(long, value_name = "NAME")]
    pub subject: Option<String>,
}

#[derive(Args)]
pub struct Init {
    /// The project's folder, or one of its IFC files
    #[arg(default_value = ".")]
    pub path: PathBuf,
    #[command(flatten)]
    pub target: Target,
    /// The inputs' text encoding [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ManualFormat {
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
}

#[derive(Args)]
pub struct Manual {
    /// The form of the output
    #[arg(short, long, default_value = "text")]
    pub format: ManualFormat,
    #[command(flatten)]
    pub target: Target,
    /// A folder of your own rule packs
    #[arg(long, value_name = "DIR")]
    pub rules: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Rules {
    /// Only these: ids, packs, globs or clause numbers
    pub patterns: Vec<String>,
    #[command(flatten)]
    pub manual: Manual,
}

#[derive(Args)]
pub struct Explain {
    /// A rule's id, name or clause; or `inputs`, or `facts`
    pub rule: String,
    #[command(flatten)]
    pub manual: Manual,
}
