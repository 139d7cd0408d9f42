//! Where generated code meets the runtime: the program's entry, and the functions that it calls.

mod functions;

use std::ffi::OsString;
use std::sync::atomic::{AtomicPtr, Ordering};

use aacs_core::ending::Ending;
use aacs_core::game::{Game, Rules, Turn};
use aacs_core::story::Story;
use aacs_core::value::{Text, Value};
use aacs_core::variables::Variables;

use crate::player::assets::Assets;
use crate::player::{Launch, Player, window};
pub use functions::{Import, ImportTable, RECIPROCALS, STEP_DONE, STEP_UNWIND, Word};

/// The symbol of an object file's [`Descriptor`].
pub const DESCRIPTOR_SYMBOL: &str = "aacs_program";

/// The section of the prelinked runtime that holds its [`Hooks`]. Windows keeps 8 bytes of a name.
pub const HOOKS_SECTION: &str = ".hooks";

/// Set in the environment, this makes a program check that it has freed every string.
const AUDIT_VARIABLE: &str = "AACS_AUDIT_STRINGS";
const AUDIT_FAILED: u8 = 70;

/// What a main thread can be counted on to spare, on any platform.
const MAIN_THREAD_STACK: u64 = 256 << 10;
/// What the runtime's own calls need, on top of generated code.
const RUNTIME_STACK: u64 = 1 << 20;

/// What the compiler says of a program: four 64-bit words.
#[repr(C)]
pub struct Descriptor {
    /// Runs the program on the variables at this address.
    entry: unsafe extern "C" fn(*mut Value),
    story: *const u8,
    story_length: u64,
    /// The most stack that the code can use.
    stack_bytes: u64,
}

/// What the built-in linker reads and fills in: the descriptor's address, then one for each import.
#[repr(C)]
pub struct Hooks {
    pub descriptor: AtomicPtr<Descriptor>,
    imports: ImportTable,
}

impl Hooks {
    pub const fn unfilled() -> Hooks {
        Hooks { descriptor: AtomicPtr::new(std::ptr::null_mut()), imports: ImportTable::ALL }
    }
}

/// One run of a compiled program.
struct Session<'s> {
    rules: &'s Rules<'s>,
    player: Player<'s>,
    game: Game,
    variables: Variables,
    /// Why generated code is being unwound.
    ending: Option<Ending>,
}

impl Session<'_> {
    #[inline]
    fn turn(&mut self) -> Turn<'_> {
        if !self.rules.story.mirrors.is_empty() {
            self.update_mirrors();
        }
        Turn {
            rules: self.rules,
            game: &mut self.game,
            variables: &mut self.variables,
            host: &mut self.player,
        }
    }

    /// Ends the process from inside generated code, for an ending that allows no restart.
    #[cold]
    fn stop(&mut self, ending: &Ending) -> ! {
        self.update_mirrors();
        let status = self.player.finish_for_good(ending, &self.variables);
        window::keep_open();
        std::process::exit(self.audited(status).into())
    }

    fn audited(&mut self, status: u8) -> u8 {
        if std::env::var_os(AUDIT_VARIABLE).is_none() {
            return status;
        }
        self.variables = Variables::default();
        if Text::live_count() == 0 {
            return status;
        }
        eprintln!("audit: the count of live strings is {}", Text::live_count() as isize);
        AUDIT_FAILED
    }
}

static SESSION: AtomicPtr<()> = AtomicPtr::new(std::ptr::null_mut());

/// # Safety
/// Only for functions that generated code calls, which never nest. No earlier reference to the session
/// or to a variable may be used afterwards, or be a parameter of a function that is still running.
#[inline]
unsafe fn session<'a>() -> &'a mut Session<'a> {
    // SAFETY: `play` sets the pointer, and leaves the session alone while generated code runs.
    unsafe { &mut *SESSION.load(Ordering::Relaxed).cast() }
}

/// A compiled program's `main`.
///
/// # Safety
/// `descriptor` is one that the compiler emitted for this version of the runtime.
pub unsafe fn main(descriptor: &Descriptor) -> u8 {
    // SAFETY: the caller's promise.
    let status = unsafe { start(descriptor) };
    window::keep_open();
    status
}

/// # Safety
/// As for [`main`].
unsafe fn start(descriptor: &Descriptor) -> u8 {
    // SAFETY: the compiler put that many bytes there, in read-only memory.
    let bytes = unsafe { std::slice::from_raw_parts(descriptor.story, descriptor.story_length as usize) };
    let Some(story) = Story::from_bytes(bytes) else {
        eprintln!("error: this game's file is damaged; build or download it again");
        return 1;
    };
    // Freeing a long story would only delay the exit.
    let story: &Story = Box::leak(Box::new(story));
    let entry = descriptor.entry;
    // SAFETY: the entry and the story belong together.
    let run = move || unsafe { play(story, entry) };
    if descriptor.stack_bytes <= MAIN_THREAD_STACK {
        return run();
    }
    let stack = usize::try_from(descriptor.stack_bytes + RUNTIME_STACK).unwrap_or(usize::MAX);
    match std::thread::Builder::new().stack_size(stack).spawn(run) {
        Ok(thread) => thread.join().unwrap_or(1),
        Err(error) => {
            eprintln!(
                "error: cannot set aside {} MiB of memory for this game's frames: {error}",
                stack >> 20
            );
            1
        }
    }
}

/// # Safety
/// `entry` was compiled for `story`.
unsafe fn play(story: &Story, entry: unsafe extern "C" fn(*mut Value)) -> u8 {
    let mut args = std::env::args_os();
    let name = args.next().unwrap_or_else(|| OsString::from("game"));
    let program_name = &name.to_string_lossy();
    let launch = Launch { program_name, args: args.collect(), assets: Assets::Embedded, watch: None };
    let player = match Player::new(story, launch) {
        Ok(player) => player,
        Err(status) => return status,
    };
    let rules = &Rules::new(story);
    let mut session =
        Session { rules, player, game: Game::new(story), variables: Variables::new(story), ending: None };
    loop {
        let slots = session.variables.slots.as_mut_ptr();
        SESSION.store((&raw mut session).cast(), Ordering::Relaxed);
        // SAFETY: the variables are this story's, and stay where they are while the code runs.
        unsafe { entry(slots) };
        session.update_mirrors();
        let ending = session.ending.take().unwrap_or(Ending::Finished);
        if let Some(status) = session.player.finish(&ending, &session.variables) {
            return session.audited(status);
        }
        session.game = Game::new(story);
        session.variables = Variables::new(story);
    }
}
