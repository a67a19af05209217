//! Asks for memory before it is used, since Rust aborts the process if an allocation fails.
//!
//! A large buffer is made by a function of this file. A stage that makes many buffers asks for an
//! estimate of their sum first, with [`ensure_room`]. Both leave some room for small allocations.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use memmap2::MmapOptions;

use super::Error;

/// The message of a public function that cannot return an error.
pub(crate) const NO_MEMORY: &str = "not enough memory";

/// The name of every thread that the library starts.
pub(super) const HELPER: &str = "thin";

/// Tuned: the system is asked once this many bytes have been wanted. With less, small labels spend
/// their time on asking. With more, a small job needs more spare room.
const WORTH_ASKING: usize = 1 << 20;

/// The room that is left for small allocations. It holds all that was not worth asking for.
const SPARE: usize = 4 * WORTH_ASKING;

/// Derived. The GNU allocator gives any thread but the first its heaps of 64 MiB, and needs twice
/// that to place one. Without a heap, each small allocation takes a whole page.
const SPARE_FOR_A_HELPER: usize =
    if cfg!(all(target_os = "linux", target_env = "gnu")) { 128 << 20 } else { SPARE };

/// What even the shortest list takes, with its place in a map of such lists.
const FOR_ANY_LIST: usize = 128;

/// The sum of all threads' claims, so that two stages do not count on the same free memory.
static CLAIMED: AtomicUsize = AtomicUsize::new(0);

/// The estimate for the stage that a thread began last.
struct Claim(Cell<usize>);

thread_local! {
    static CLAIM: Claim = const { Claim(Cell::new(0)) };
    static NOT_ASKED_FOR: Cell<usize> = const { Cell::new(0) };
}

impl Claim {
    fn set(&self, bytes: usize) {
        let before = self.0.replace(bytes);
        // Threads that work on small labels would otherwise fight over the sum.
        if before != bytes {
            CLAIMED.fetch_add(bytes.wrapping_sub(before), Ordering::Relaxed);
        }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.set(0);
    }
}

/// Checks that there is room for a stage that needs up to `bytes_each` for each of `count` things.
///
/// # Errors
/// [`Error::TooLarge`] if there is none.
pub fn ensure_room(count: impl TryInto<usize>, bytes_each: usize) -> Result<(), Error> {
    let bytes = count.try_into().ok().and_then(|count| count.checked_mul(bytes_each));
    let bytes = bytes.ok_or(Error::TooLarge)?;
    CLAIM.with(|claim| {
        claim.set(if bytes < WORTH_ASKING { 0 } else { bytes });
        ask_for(bytes).inspect_err(|_| claim.set(0))
    })
}

/// Makes room in `items` for `more` of them, as [`Vec::reserve`] does.
///
/// # Errors
/// [`Error::TooLarge`] if there is not enough memory.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    if items.capacity() - items.len() < more { grow(items, more) } else { Ok(()) }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    let bytes = more.max(items.capacity()).saturating_mul(size_of::<T>());
    ask_for(bytes.saturating_add(FOR_ANY_LIST))?;
    Ok(items.try_reserve(more)?)
}

/// Like [`Vec::push`], but a lack of memory is an error rather than an abort.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

/// Like [`Vec::with_capacity`], but a lack of memory is an error rather than an abort.
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    reserve(&mut items, len)?;
    Ok(items)
}

/// Like `vec![0; len]`, but a lack of memory is an error rather than an abort.
pub fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>, Error> {
    let mut items = with_capacity(len)?;
    items.resize(len, T::default());
    Ok(items)
}

/// Whether this many more threads would leave as much room for the work as they take.
pub(super) fn has_room_for_helpers(threads: usize) -> bool {
    is_free(0, threads.saturating_mul(2 * SPARE_FOR_A_HELPER))
}

pub(super) fn ask_for(bytes: usize) -> Result<(), Error> {
    let wanted = NOT_ASKED_FOR.get().saturating_add(bytes);
    if wanted < WORTH_ASKING {
        NOT_ASKED_FOR.set(wanted);
        return Ok(());
    }
    let is_a_helper = std::thread::current().name() == Some(HELPER);
    let spare = if is_a_helper { SPARE_FOR_A_HELPER } else { SPARE };
    // An estimate can be three times too high, so only a third of it must be real memory or swap.
    if !is_free(bytes / 3, (bytes - bytes / 3).saturating_add(spare)) {
        return Err(Error::TooLarge);
    }
    NOT_ASKED_FOR.set(0);
    Ok(())
}

/// Maps memory beside that which the other threads have claimed, and frees it untouched. Linux
/// holds the `addresses` only to the limits of the process, and not to the machine's memory.
fn is_free(memory: usize, addresses: usize) -> bool {
    let own = CLAIM.with(|claim| claim.0.get());
    let addresses = addresses.saturating_add(CLAIMED.load(Ordering::Relaxed).saturating_sub(own));
    let Ok(_memory) = MmapOptions::new().len(memory).map_anon() else { return false };
    MmapOptions::new().len(addresses).no_reserve_swap().map_anon().is_ok()
}
