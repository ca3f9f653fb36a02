//! The DMA control logic and the buffer input controller: fetching the next row, in bursts.

use serde::{Deserialize, Serialize};

use super::codes::{Code, Context};
use super::format::{Format, MOST_COLUMNS};

const FIFO_LENGTH: usize = 16;

/// A row buffer and its FIFO.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct RowBuffer {
    /// In pieces, because serde derives nothing for an array of 80.
    codes: [[u8; 16]; MOST_COLUMNS as usize / 16],
    fifo: [u8; FIFO_LENGTH],
    /// What the rows above have left in force.
    pub context: Context,
    /// Whether a blink attribute applies anywhere in the row.
    pub blinks: bool,
}

impl RowBuffer {
    pub fn codes(&self) -> &[u8] {
        self.codes.as_flattened()
    }

    /// The FIFO's characters in the order in which they come out. It wraps round.
    pub fn fifo(&self) -> impl Iterator<Item = u8> {
        self.fifo.iter().copied().cycle()
    }
}

/// Where the next byte goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum State {
    /// Nowhere until the next frame, and the screen is blank.
    #[default]
    Stopped,
    /// Nowhere until the next row.
    Filled,
    RowBuffer,
    /// It follows a transparent field attribute.
    Fifo,
    /// It is the dummy that follows a Stop DMA code.
    Dummy,
}

pub(super) struct FifoOverrun;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Dma {
    /// `SSSBB`, from the Start Display command.
    bursts: u8,
    state: State,
    buffer: RowBuffer,
    /// Bytes so far in the row buffer, in the FIFO, and in this burst.
    in_buffer: u8,
    in_fifo: u8,
    in_burst: u8,
    /// The character clock of the present row at which the next burst may begin.
    burst_begins: u16,
    /// What is in force after the last byte.
    context: Context,
    /// End of Screen-Stop DMA has been written.
    is_frame_complete: bool,
}

impl Dma {
    pub fn set_bursts(&mut self, start_display: u8) {
        self.bursts = start_display & 0x1F;
    }

    /// 0, 7, 15 ... 55 character clocks.
    #[inline]
    pub fn burst_space(&self) -> u8 {
        ((self.bursts >> 2 & 7) * 8).saturating_sub(1)
    }

    /// 1, 2, 4 or 8 bytes.
    #[inline]
    pub fn burst_length(&self) -> u8 {
        1 << (self.bursts & 3)
    }

    #[inline]
    pub fn is_fetching(&self) -> bool {
        !matches!(self.state, State::Stopped | State::Filled)
    }

    #[inline]
    pub fn is_requesting(&self, clock: u16) -> bool {
        self.is_fetching() && clock >= self.burst_begins
    }

    /// The ordinary characters that would end the request: the rest of the row, or of a burst with a space after it.
    #[inline]
    pub fn rest_of_request(&self, format: Format) -> u8 {
        let in_row = format.row_length().saturating_sub(self.in_buffer);
        match self.burst_length().saturating_sub(self.in_burst) {
            _ if self.state != State::RowBuffer => 0,
            1.. if self.burst_space() == 0 => in_row,
            in_burst => in_row.min(in_burst),
        }
    }

    /// The ordinary characters that would fill the row, and how many of them this burst has room for.
    #[inline]
    pub fn rest_of_row(&self, format: Format) -> Option<(u8, u8)> {
        let in_row = format.row_length().saturating_sub(self.in_buffer);
        let in_burst = self.burst_length().saturating_sub(self.in_burst);
        (self.state == State::RowBuffer && in_row > 0 && in_burst > 0).then_some((in_row, in_burst))
    }

    /// Takes ordinary characters, no more than the [rest of the row](Self::rest_of_row), at `clock`.
    #[inline]
    pub fn write_many(&mut self, bytes: &[u8], format: Format, clock: u16) {
        let free = self
            .buffer
            .codes
            .as_flattened_mut()
            .get_mut(self.in_buffer.into()..)
            .unwrap_or_default();
        let kept = bytes.len().min(free.len());
        free[..kept].copy_from_slice(&bytes[..kept]);
        self.in_buffer += bytes.len() as u8;
        let cycles = self.in_burst + bytes.len() as u8;
        self.in_burst = cycles & (self.burst_length() - 1);
        if cycles >= self.burst_length() {
            self.begin_space(clock);
        }
        self.go_on(format);
    }

    /// Character clocks left of the space between two bursts.
    #[inline]
    pub fn pause(&self, clock: u16) -> Option<u16> {
        (self.is_fetching() && clock < self.burst_begins).then(|| self.burst_begins - clock)
    }

    /// The row, once it is complete.
    pub fn fetched(&self) -> Option<&RowBuffer> {
        (self.state == State::Filled).then_some(&self.buffer)
    }

    pub fn codes_so_far(&self) -> &[u8] {
        &self.buffer.codes()[..self.in_buffer.min(MOST_COLUMNS).into()]
    }

    pub fn stop(&mut self) {
        self.state = State::Stopped;
    }

    /// Starts to fetch the top row, with no field attribute in force.
    pub fn begin_frame(&mut self) {
        *self = Self { bursts: self.bursts, state: State::Filled, ..Self::default() };
        self.begin_row();
    }

    pub fn begin_row(&mut self) {
        if self.state == State::Stopped {
            return;
        }
        self.context.begin_row();
        self.buffer = RowBuffer {
            context: self.context,
            blinks: self.context.field().blink,
            ..RowBuffer::default()
        };
        (self.in_buffer, self.in_fifo, self.in_burst) = (0, 0, 0);
        self.burst_begins = self.burst_space().into();
        self.state = if self.is_frame_complete { State::Filled } else { State::RowBuffer };
    }

    #[inline]
    pub fn write(&mut self, byte: u8, format: Format, clock: u16) -> Result<(), FifoOverrun> {
        match self.state {
            State::Stopped | State::Filled => {}
            State::RowBuffer => {
                self.count_cycle(clock);
                if let Some(code) =
                    self.buffer.codes.as_flattened_mut().get_mut(usize::from(self.in_buffer))
                {
                    *code = byte;
                }
                self.in_buffer = self.in_buffer.saturating_add(1);
                self.go_on(format);
                if byte >= 0x80 {
                    self.recognise(Code::of(byte), format);
                }
            }
            State::Fifo => {
                self.count_cycle(clock);
                self.go_on(format);
                return self.push_fifo(byte);
            }
            State::Dummy => self.state = State::Filled,
        }
        Ok(())
    }

    #[inline]
    fn count_cycle(&mut self, clock: u16) {
        self.in_burst = self.in_burst.wrapping_add(1);
        if self.in_burst >= self.burst_length() {
            self.in_burst = 0;
            self.begin_space(clock);
        }
    }

    #[inline]
    fn begin_space(&mut self, clock: u16) {
        if self.burst_space() > 0 {
            self.burst_begins = clock.saturating_add(self.burst_space().into());
        }
    }

    #[inline]
    fn go_on(&mut self, format: Format) {
        self.state =
            if self.in_buffer < format.row_length() { State::RowBuffer } else { State::Filled };
    }

    /// Acts on an attribute or special code that has just entered the row buffer.
    fn recognise(&mut self, code: Code, format: Format) {
        self.context.apply(code);
        self.buffer.blinks |= code.blinks();
        match code {
            Code::FieldAttribute(_) if format.is_transparent() => self.state = State::Fifo,
            Code::EndOfRow { stop_dma: true } => self.cut_row_short(),
            Code::EndOfScreen { stop_dma: true } => {
                self.is_frame_complete = true;
                self.cut_row_short();
            }
            _ => {}
        }
    }

    /// Within a burst, the next byte has already been asked for.
    fn cut_row_short(&mut self) {
        let was_last = self.in_burst == 0 || self.state == State::Filled;
        self.state = if was_last { State::Filled } else { State::Dummy };
    }

    fn push_fifo(&mut self, byte: u8) -> Result<(), FifoOverrun> {
        let place = usize::from(self.in_fifo);
        self.buffer.fifo[place % FIFO_LENGTH] = byte & 0x7F;
        self.in_fifo = self.in_fifo.saturating_add(1);
        if place < FIFO_LENGTH { Ok(()) } else { Err(FifoOverrun) }
    }
}
