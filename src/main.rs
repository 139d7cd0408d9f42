fn main() -> std::process::ExitCode {
    aacsc::main()
}
