//! The functions that generated code calls, each declared once for the runtime, the code generator
//! and the linker.
//!
//! All are unsafe in one way: only generated code may call them, with the addresses and indexes of
//! the running program's own variables and actions. A `target` is never also another argument.
//!
//! One that can fail takes raw pointers. A reference among its parameters would count as borrowed for
//! the whole call, and failing reads and frees every variable.

use aacs_core::ending::{Ending, Fault};
use aacs_core::game::{Outcome, Step};
use aacs_core::story::{ActionId, Site, Slot};
use aacs_core::value::{self, BinaryOp, Scratch, Text, TextError, UnaryOp, Value};

use super::{Session, session};

/// A step that is not negative is twice a function's number, plus one if nothing follows it.
pub const STEP_DONE: i32 = -1;
/// Every function must return at once, with this value.
pub const STEP_UNWIND: i32 = i32::MIN;

/// The length of the table that [`Import::Reciprocals`] gives.
pub const RECIPROCALS: usize = 1 << 16;

/// How an argument or result is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Int32,
    Int64,
    Float64,
}

trait Passed {
    const AS: Word;
}

macro_rules! passed {
    ($($word:ident: $($ty:ty),*;)*) => { $($(impl Passed for $ty { const AS: Word = Word::$word; })*)* };
}

passed! {
    Int32: u32, i32, BinaryOp, UnaryOp;
    Int64: PackedSite, Text, &Value, &mut Value, *const Value, *mut Value, *mut u64;
    Float64: f64;
}

/// A file's number in the high half, and a line in the low.
#[repr(transparent)]
pub struct PackedSite(u64);

impl Import {
    pub fn pack_site(site: Site) -> u64 {
        u64::from(site.file) << 32 | u64::from(site.line)
    }
}

macro_rules! imports {
    ($($(#[$doc:meta])* $variant:ident fn $name:ident($($arg:ident: $ty:ty),*) $(-> $result:ty)? $body:block)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Import { $($(#[$doc])* $variant),* }

        impl Import {
            /// In the order of [`ImportTable`].
            pub const ALL: &[Import] = &[$(Import::$variant),*];

            pub fn symbol(self) -> &'static str {
                match self { $(Import::$variant => stringify!($name)),* }
            }

            /// Its parameters, and its result if it has one.
            pub fn signature(self) -> (&'static [Word], &'static [Word]) {
                match self { $(Import::$variant => (&[$(<$ty>::AS),*], &[$(<$result>::AS)?])),* }
            }
        }

        #[repr(C)]
        pub struct ImportTable { $($name: unsafe extern "C" fn($($ty),*) $(-> $result)?),* }

        impl ImportTable {
            pub(super) const ALL: ImportTable = ImportTable { $($name),* };
        }

        $(#[unsafe(no_mangle)] unsafe extern "C" fn $name($($arg: $ty),*) $(-> $result)? $body)*
    };
}

// SAFETY, for each `unsafe` block below: generated code is the caller.
imports! {
    Perform fn aacs_perform(first: u32, count: u32) {
        let session = unsafe { session() };
        if let Err(ending) = session.turn().perform(ActionId(first), count) {
            session.stop(&ending);
        }
    }

    /// Performs a `GenerateRandom` that names this variable.
    Randomise fn aacs_randomise(action: u32, variable: u32) {
        let session = unsafe { session() };
        if let Err(ending) = session.turn().randomise(ActionId(action), Slot(variable)) {
            session.stop(&ending);
        }
    }

    /// Begins an action, and gives a step.
    Start fn aacs_start(action: u32) -> i32 {
        let session = unsafe { session() };
        let outcome = session.turn().start(ActionId(action));
        session.next_step(outcome)
    }

    Resume fn aacs_resume() -> i32 {
        let session = unsafe { session() };
        let outcome = session.turn().resume();
        session.next_step(outcome)
    }

    TooDeep fn aacs_too_deep(site: PackedSite) {
        unsafe { fail(Fault::TooDeep, site) }
    }

    Fail fn aacs_fail(message: *const Value, site: PackedSite) {
        let message = unsafe { &*message }.spoken(&mut Scratch::default()).to_owned();
        unsafe { fail(Fault::Raised(message), site) }
    }

    Save fn aacs_save(slot: u32) {
        unsafe { session() }.variables.save(Slot(slot));
    }

    Restore fn aacs_restore(slot: u32) {
        unsafe { session() }.variables.restore(Slot(slot));
    }

    /// Any operation on any variables.
    Binary fn aacs_binary(op: BinaryOp, target: u32, left: u32, right: u32, site: PackedSite) {
        let slots = &mut unsafe { session() }.variables.slots;
        let outcome = value::binary(op, slots, target as usize, left as usize, right as usize);
        unsafe { check(outcome, site) }
    }

    Unary fn aacs_unary(op: UnaryOp, target: u32, operand: u32, site: PackedSite) {
        let slots = &mut unsafe { session() }.variables.slots;
        let outcome = value::unary(op, slots, target as usize, operand as usize);
        unsafe { check(outcome, site) }
    }

    /// The tag of an operation's result, for operands that make it a Boolean or Undefined.
    Test fn aacs_test(op: BinaryOp, left: &Value, right: &Value) -> u32 {
        value::evaluate(op, left, right).tag()
    }

    Assign fn aacs_assign(target: &mut Value, source: &Value) {
        value::assign(target, source);
    }

    Join fn aacs_join(target: *mut Value, left: *const Value, right: *const Value, site: PackedSite) {
        unsafe { check(value::join(&mut *target, &*left, &*right), site) }
    }

    Append fn aacs_append(target: *mut Value, right: *const Value, site: PackedSite) {
        unsafe { check(value::append(&mut *target, &*right), site) }
    }

    Prepend fn aacs_prepend(target: *mut Value, left: *const Value, site: PackedSite) {
        unsafe { check(value::prepend(&mut *target, &*left), site) }
    }

    Remove fn aacs_remove(target: *mut Value, left: *const Value, right: *const Value, site: PackedSite) {
        unsafe { check(value::remove(&mut *target, Some(&*left), &*right), site) }
    }

    RemoveInPlace fn aacs_remove_in_place(target: *mut Value, right: *const Value, site: PackedSite) {
        unsafe { check(value::remove(&mut *target, None, &*right), site) }
    }

    /// These three read both operands as text, and give a Boolean's tag.
    SameText fn aacs_same_text(left: &Value, right: &Value) -> u32 {
        value::same_text(left, right).into()
    }

    StartsWith fn aacs_starts_with(left: &Value, right: &Value) -> u32 {
        value::starts_with(left, right).into()
    }

    EndsWith fn aacs_ends_with(left: &Value, right: &Value) -> u32 {
        value::ends_with(left, right).into()
    }

    /// Gives up a reference that a variable held.
    Release fn aacs_release(text: Text) {
        drop(text);
    }

    FloatRemainder fn aacs_float_remainder(left: f64, right: f64) -> f64 {
        left % right
    }

    /// A table for generated code to fill as it needs to. It starts as zeros, which take no memory.
    Reciprocals fn aacs_reciprocals() -> *mut u64 {
        static mut TABLE: [u64; RECIPROCALS] = [0; RECIPROCALS];
        (&raw mut TABLE).cast()
    }
}

impl Session<'_> {
    #[inline]
    pub(super) fn update_mirrors(&mut self) {
        let slots = &mut self.variables.slots;
        for mirror in &self.rules.story.mirrors {
            if let (&Value::Number(code), &Value::Number(last)) =
                (&slots[mirror.code.index()], &slots[mirror.last_code.index()])
                && code != last
            {
                slots[mirror.last_code.index()].set(Value::Number(code));
                let literal = slots[mirror.first_literal.index() + code as usize].clone();
                slots[mirror.variable.index()].set(literal);
            }
        }
    }

    /// Answers prompts until there is something for generated code to do.
    #[inline]
    fn next_step(&mut self, mut outcome: Outcome) -> i32 {
        loop {
            outcome = match outcome {
                Ok(Step::Done) => return STEP_DONE,
                Ok(Step::Call(function)) => return function.0 as i32 * 2,
                Ok(Step::Finally(function)) => return function.0 as i32 * 2 + 1,
                Ok(Step::Ask) => self.ask(),
                Err(ending) => {
                    self.ending = Some(ending);
                    return STEP_UNWIND;
                }
            };
        }
    }

    #[inline(never)]
    fn ask(&mut self) -> Outcome {
        let view = aacs_core::game::View { rules: self.rules, game: &self.game, variables: &self.variables };
        let reply = self.player.ask(&view.prompt(), &|| view.status())?;
        self.turn().answer(&reply)
    }
}

/// # Safety
/// As for [`fail`].
#[inline]
unsafe fn check(outcome: Result<(), TextError>, site: PackedSite) {
    if let Err(error) = outcome {
        unsafe { fail(error.into(), site) }
    }
}

/// # Safety
/// Generated code is running, and no reference to the session or to a variable is still in use.
#[cold]
unsafe fn fail(fault: Fault, PackedSite(site): PackedSite) -> ! {
    let ending: Ending = fault.at(Site { file: (site >> 32) as u32, line: site as u32 });
    unsafe { session() }.stop(&ending)
}
