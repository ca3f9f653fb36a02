//! The Intel 8080 and 8085, exact to the machine cycle.
//!
//! A [`Cpu`] holds the chip's state and a [`Bus`] is the board around it. The CPU makes one bus
//! call for each machine cycle that moves a byte, and tells the bus when that cycle starts.
//!
//! ```
//! use glasstty_cpu::{Bus, Clock, Cpu, Model};
//!
//! /// 256 bytes of slow memory, and a printer that notes the time.
//! struct Board {
//!     memory: [u8; 256],
//!     printed: Vec<(u64, u8)>,
//! }
//!
//! impl Bus for Board {
//!     fn read(&mut self, address: u16, clock: &mut Clock) -> u8 {
//!         clock.wait(1);
//!         self.memory[usize::from(address) % 256]
//!     }
//!
//!     fn write(&mut self, address: u16, value: u8, clock: &mut Clock) {
//!         clock.wait(1);
//!         self.memory[usize::from(address) % 256] = value;
//!     }
//!
//!     fn output(&mut self, _port: u8, value: u8, clock: &mut Clock) {
//!         self.printed.push((clock.now(), value));
//!     }
//! }
//!
//! let mut board = Board { memory: [0; 256], printed: Vec::new() };
//! // MVI A,'*'; OUT 1; HLT
//! board.memory[..5].copy_from_slice(&[0x3E, b'*', 0xD3, 0x01, 0x76]);
//!
//! let mut cpu = Cpu::new(Model::I8080);
//! cpu.run(&mut board, 1000);
//!
//! assert_eq!(board.printed, [(18, b'*')]); // 7 + 7 T-states and 4 wait states
//! assert!(cpu.is_halted());
//! assert_eq!(cpu.states(), 1000);
//! ```
#![no_std]

mod bus;
mod clock;
mod cpu;
mod disassemble;
mod execute;
pub mod flags;
mod interrupts;
mod pages;
mod registers;
mod test_board;

pub use bus::Bus;
pub use clock::{Clock, HoldWindow};
pub use cpu::{Cpu, Model, Pin, Round};
pub use disassemble::Instruction;
pub use pages::{DirectMemory, PageTable};
pub use registers::Registers;
pub use test_board::TestBoard;
