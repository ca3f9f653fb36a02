//! glasstty in a browser: the machines, the picture and the keys of `glasstty-view`, behind two functions.
//!
//! The page writes a message at [`input`] and runs [`call`]. `page/src/protocol.ts` describes every message.
//! The page keeps the time and the files; nothing here sees either.

mod emulator;
mod keys;
mod library;
mod line;
mod media;
mod opening;
mod picture;
mod protocol;
mod run;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use self::emulator::Emulator;

#[derive(Default)]
struct State {
    emulator: Emulator,
    message: Vec<u8>,
    reply: Vec<u8>,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

/// Makes room for a message of `length` bytes, and gives its address.
#[expect(unsafe_code, reason = "the page finds it by this name")]
#[unsafe(no_mangle)]
pub extern "C" fn input(length: usize) -> *mut u8 {
    STATE.with_borrow_mut(|state| {
        state.message = vec![0; length];
        state.message.as_mut_ptr()
    })
}

/// Acts on the message, which begins with so much JSON, and gives the address of the reply.
#[expect(unsafe_code, reason = "the page finds it by this name")]
#[unsafe(no_mangle)]
pub extern "C" fn call(json_length: usize) -> *const u8 {
    STATE.with_borrow_mut(|State { emulator, message, reply }| {
        let (json, bytes) = message.split_at(json_length.min(message.len()));
        let (json, bytes) = emulator.answer(json, bytes);
        let [json_length, length] = [json.len(), bytes.len()].map(|it| (it as u32).to_le_bytes());
        *reply = [&json_length[..], &length, json.as_bytes(), &bytes].concat();
        reply.as_ptr()
    })
}
