fn main() -> std::process::ExitCode {
    firelint::main()
}
