//! `--help` in Chinese.

use clap::{Arg, Command};

const COMMANDS: &[(&str, &str)] = &[
    ("firelint", "按中国设计规范审查 IFC 模型中的灭火系统"),
    ("check", "按规范审查模型"),
    ("calc", "输出计算书"),
    ("graph", "显示读取到的管网和房间"),
    ("init", "根据模型生成或补充 firelint.toml"),
    ("rules", "列出规则"),
    ("explain", "显示某条规则，或 `inputs`、`facts` 参考表"),
    ("hook", "安装或移除 git 提交前钩子"),
    ("install", "每次提交前运行 `firelint check --staged`，保留已有钩子"),
    ("uninstall", "移除钩子"),
    ("ids", "以 buildingSMART IDS 1.0 输出模型的信息交付要求"),
    ("schema", "输出 firelint.toml 的 JSON Schema"),
    ("completions", "输出命令补全脚本"),
];

/// By an argument's id.
const ARGUMENTS: &[(&str, &str)] = &[
    ("help", "显示帮助"),
    ("version", "显示版本"),
    ("lang", "输出语言，默认随系统"),
    ("shell", "命令行外壳"),
    ("output", "写入文件；要么完整写入，要么不写"),
    ("format", "输出格式"),
    ("rules", "自定义规则包所在的文件夹"),
    ("config", "其 [lint] 和 [aliases] 表适用于所有项目的文件"),
    ("encoding", "输入的文本编码，如 gbk 或 big5，默认自动识别"),
    ("exclude", "排除匹配的文件"),
    ("review", "把每个项目视为不可信的报审文件"),
    ("paths", "IFC 文件或要搜索的文件夹，默认为当前文件夹"),
    ("path", "项目文件夹，或其中一个 IFC 文件"),
    ("files_from", "从文件读取更多路径，每行一个；`-` 为标准输入"),
    ("select", "只执行这些规则：编号、规则包或通配符"),
    ("ignore", "不执行这些规则"),
    ("severity", "更改规则的级别：规则=error 或 规则=warning"),
    ("deny", "出现这些情况或未做任何检查时，退出码也为 1"),
    ("baseline", "只因基线文件中没有的问题而失败"),
    ("write_baseline", "把现有问题记入基线文件，默认为正在使用的基线或 firelint-baseline.json"),
    ("staged", "按 git 暂存区的内容，检查其改动的项目"),
    ("watch", "模型或设计文件变化时重新检查"),
    ("bcf_version", "--format bcf 的版本"),
    ("verbose", "列出全部缺少的输入，以及每个问题所依据数值的来源"),
    ("table", "改为输出水池补水流量速查表"),
    ("material", "速查表的管材"),
    ("meter", "速查表中水表的过载流量，如 \"120 m3/h\"，默认无水表"),
    ("subject", "用于 epanet：喷放的保护对象、分组或系统，默认取最不利者"),
    ("patterns", "只列出这些：编号、规则包、通配符或条文号"),
    ("rule", "规则的编号、名称或条文号；或 `inputs`、`facts`"),
];

fn find(words: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    words.iter().find(|pair| pair.0 == name).map(|pair| pair.1)
}

fn argument(argument: Arg) -> Arg {
    let Some(help) = find(ARGUMENTS, argument.get_id().as_str()) else { return argument };
    let mut help = help.to_owned();
    if argument.get_action().takes_values() {
        let values: Vec<String> = argument
            .get_possible_values()
            .iter()
            .map(|value| value.get_name().to_owned())
            .collect();
        help.extend((!values.is_empty()).then(|| format!("［可选：{}］", values.join("、"))));
        help.extend(
            argument
                .get_default_values()
                .iter()
                .map(|value| format!("［默认：{}］", value.to_string_lossy())),
        );
    }
    let (heading, hides) = (
        if argument.is_positional() { "参数" } else { "选项" },
        argument.get_action().takes_values(),
    );
    argument
        .help(help)
        .long_help(None)
        .help_heading(heading)
        .hide_possible_values(hides)
        .hide_default_value(hides)
}

fn translated(command: Command) -> Command {
    let about = find(COMMANDS, command.get_name()).unwrap_or_default();
    command
        .about(about)
        .help_template("{about}\n\n用法：{usage}\n\n{all-args}{after-help}")
        .subcommand_help_heading("命令")
        .mut_args(argument)
        .mut_subcommands(translated)
}

pub fn chinese(command: Command) -> Command {
    // clap's own flags would be added later, in English.
    let flag =
        |name: &'static str, short, action| Arg::new(name).long(name).short(short).action(action);
    let command =
        command.disable_help_flag(true).disable_version_flag(true).disable_help_subcommand(true);
    let command = command.arg(flag("help", 'h', clap::ArgAction::Help).global(true)).arg(flag(
        "version",
        'V',
        clap::ArgAction::Version,
    ));
    translated(command).after_help("退出码：0 无错误，1 有错误，2 有输入无法读取。")
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::CommandFactory;

    fn assert_translated(command: &Command) {
        assert!(find(COMMANDS, command.get_name()).is_some(), "{}", command.get_name());
        for id in command.get_arguments().map(Arg::get_id) {
            assert!(find(ARGUMENTS, id.as_str()).is_some(), "{id}");
        }
        command.get_subcommands().for_each(assert_translated);
    }

    #[test]
    fn every_command_and_flag_has_chinese() {
        assert_translated(&crate::cli::args::Arguments::command());
    }
}
