mod process_prng;

/// A large script is millions of small allocations, on which the system's allocator slows as it fills.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    aacsc::main()
}
