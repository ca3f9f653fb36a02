//! The Intel 8255A programmable peripheral interface.
//!
//! | Pins | Here |
//! |---|---|
//! | D7-0, RD, WR, CS, A1-0 | [`read`](I8255::read), [`peek`](I8255::peek), [`write`](I8255::write) |
//! | PA7-0, PB7-0, PC7-0 | [`set_port`](I8255::set_port), [`port`](I8255::port), [`driven`](I8255::driven) |
//! | RESET | [`reset`](I8255::reset) |
//!
//! The handshake signals are lines of port C, at their levels on the package. The chip has no clock.
//!
//! ```
//! use glasstty_chips::i8255::{I8255, Port};
//!
//! let mut ppi = I8255::default();
//! ppi.write(3, 0x82); // Mode 0: A and C out, B in.
//! ppi.write(0, 0x55);
//! ppi.set_port(Port::B, 0x12);
//! assert_eq!((ppi.port(Port::A), ppi.read(1)), (0x55, 0x12));
//! ```

mod control;

use serde::{Deserialize, Serialize};

use self::control::ACK_A;
pub use self::control::{Control, Direction, Mode};

/// One of the three ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    /// PA7-0, at address 0.
    A,
    /// PB7-0, at address 1.
    B,
    /// PC7-0, at address 2.
    C,
}

impl Port {
    /// `None` is the control register.
    #[inline]
    fn at(address: u8) -> Option<Port> {
        [Some(Port::A), Some(Port::B), Some(Port::C), None][usize::from(address & 3)]
    }
}

const C: usize = Port::C as usize;
const MODE_SET: u8 = 0x80;

/// The chip. It starts as a reset leaves it, with every pin high.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct I8255 {
    control: Control,
    /// What the outside puts on each port.
    pins: [u8; 3],
    /// Port C's also holds the IBF, OBF and INTE flip-flops, where the status word shows them.
    output_latches: [u8; 3],
    input_latches: [u8; 2],
}

impl Default for I8255 {
    fn default() -> Self {
        Self {
            control: Control::default(),
            pins: [0xFF; 3],
            output_latches: [0; 3],
            input_latches: [0; 2],
        }
    }
}

impl I8255 {
    /// RESET: mode 0, with every port an input.
    pub fn reset(&mut self) {
        self.set_mode(Control::default());
    }

    /// The mode definition in force.
    pub fn control(&self) -> Control {
        self.control
    }

    /// A write cycle. Only A1 and A0 of `address` count.
    pub fn write(&mut self, address: u8, value: u8) {
        match Port::at(address) {
            None if value & MODE_SET != 0 => self.set_mode(Control::decode(value)),
            None => self.load_port_c(1 << (value >> 1 & 7), if value & 1 == 1 { 0xFF } else { 0 }),
            Some(Port::C) => {
                // Outside mode 0, the spare lines of the upper half answer only to bit set/reset.
                let reach = if self.control.group_a == Mode::Basic { 0xFF } else { 0x0F };
                self.load_port_c(reach & !self.control.handshake_lines(), value);
            }
            Some(port) => {
                self.output_latches[port as usize] = value;
                self.serve(port, Direction::Output);
            }
        }
        self.follow_strobes();
    }

    /// Whether a write is sure to change nothing: in mode 0, it gives a port the byte that its latch holds.
    #[doc(hidden)] // Only for glasstty's fast paths.
    #[inline]
    pub fn holds(&self, address: u8, value: u8) -> bool {
        self.output_latches.get(usize::from(address & 3)) == Some(&value) && self.control.is_basic()
    }

    /// A read cycle. Reading a strobed input resets its IBF.
    pub fn read(&mut self, address: u8) -> u8 {
        let value = self.peek(address);
        if let Some(port) = Port::at(address) {
            self.serve(port, Direction::Input);
            self.follow_strobes();
        }
        value
    }

    /// What a read would give. The control register cannot be read, and gives FF.
    #[inline]
    pub fn peek(&self, address: u8) -> u8 {
        let Some(port) = Port::at(address) else { return 0xFF };
        if !self.control.is_basic() {
            return self.peek_with_handshakes(port);
        }
        let inside = self.control.outputs(port);
        self.output_latches[port as usize] & inside | self.pins[port as usize] & !inside
    }

    fn peek_with_handshakes(&self, port: Port) -> u8 {
        if self.control.handshake(port, Direction::Input).is_some() {
            return self.input_latches[port as usize];
        }
        let status = if port == Port::C { self.control.handshake_lines() } else { 0 };
        let inside = self.control.outputs(port) | status;
        self.latched(port) & inside | self.pins[port as usize] & !inside
    }

    /// Drives a port from outside. Lines that are outputs ignore it.
    pub fn set_port(&mut self, port: Port, levels: u8) {
        self.pins[port as usize] = levels;
        self.follow_strobes();
    }

    /// What the chip puts on a port. Lines that it does not drive are high.
    #[inline]
    pub fn port(&self, port: Port) -> u8 {
        if self.control.is_basic() {
            return self.output_latches[port as usize] | !self.control.outputs(port);
        }
        self.latched(port) | !self.driven(port)
    }

    /// The lines of a port that the chip is driving.
    pub fn driven(&self, port: Port) -> u8 {
        let outputs = self.control.outputs(port);
        match port {
            Port::A if self.control.group_a == Mode::Bidirectional => {
                if self.pins[C] & ACK_A == 0 {
                    0xFF
                } else {
                    0
                }
            }
            Port::A | Port::B => outputs,
            Port::C => self
                .control
                .handshakes()
                .fold(outputs, |outputs, lines| outputs & !lines.strobe | lines.flag | lines.intr),
        }
    }

    fn set_mode(&mut self, control: Control) {
        // OBF is active low, so an empty buffer leaves its line high.
        let outward = control.handshakes().filter(|lines| lines.direction == Direction::Output);
        let flags = outward.fold(0, |flags, lines| flags | lines.flag);
        *self = Self { control, pins: self.pins, output_latches: [0, 0, flags], ..Self::default() };
    }

    fn load_port_c(&mut self, lines: u8, levels: u8) {
        self.output_latches[C] = self.output_latches[C] & !lines | levels & lines;
    }

    /// The CPU has done what IBF or OBF asked of it.
    fn serve(&mut self, port: Port, direction: Direction) {
        if !self.control.is_basic()
            && let Some(lines) = self.control.handshake(port, direction)
        {
            self.load_port_c(lines.flag, 0);
        }
    }

    /// STB and ACK act for as long as they are low.
    fn follow_strobes(&mut self) {
        if self.control.is_basic() {
            return;
        }
        for lines in self.control.handshakes() {
            if self.pins[C] & lines.strobe == 0 {
                self.load_port_c(lines.flag, 0xFF);
                if lines.direction == Direction::Input {
                    self.input_latches[lines.port as usize] = self.pins[lines.port as usize];
                }
            }
        }
    }

    /// The output latch, with INTR worked out for port C.
    fn latched(&self, port: Port) -> u8 {
        let latch = self.output_latches[port as usize];
        if port != Port::C {
            return latch;
        }
        let (mut intr_lines, mut requests) = (0, 0);
        for lines in self.control.handshakes() {
            intr_lines |= lines.intr;
            if latch & lines.flag != 0 && latch & self.pins[C] & lines.strobe != 0 {
                requests |= lines.intr;
            }
        }
        latch & !intr_lines | requests
    }
}
