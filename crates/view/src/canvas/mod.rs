//! Composes all that the window shows, pixel for pixel, so that every back end looks the same.

mod scale;
mod sheet;
mod span;
mod tube;

use std::ops::Range;

use glasstty_machine::Frame;

use self::sheet::{Cell, Sheet};
use self::span::hull;
pub use self::tube::Tube;
use crate::Look;
use crate::page::{Click, Page};

/// The border is at least the shorter side of the picture's room over this.
const BORDER_DIVISOR: usize = 40;

/// The width of a character of the window's own text at a scale factor of 1, and the least that is legible.
const LETTER_WIDTH: f64 = 8.0;
const LEAST_LETTER_WIDTH: usize = 5;

/// Where the picture lies in the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Area {
    left: usize,
    top: usize,
    width: usize,
    height: usize,
}

impl Area {
    /// The largest 4:3 rectangle that leaves a border, centred.
    fn within(width: usize, height: usize) -> Self {
        let borders = 2 * (width.min(height) / BORDER_DIVISOR);
        let unit = ((width - borders) / 4).min((height - borders) / 3);
        let (left, top) = ((width - 4 * unit) / 2, (height - 3 * unit) / 2);
        Self { left, top, width: 4 * unit, height: 3 * unit }
    }
}

/// The places for text, from back to front.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// Over the lower part of the picture.
    Panel,
    /// Just above the status line.
    Message,
    /// Below the picture.
    Status,
}

/// A window-sized image of the latest frame, and of the text around and over it.
#[derive(Default)]
pub struct Canvas {
    width: usize,
    height: usize,
    cell: Cell,
    look: Look,
    pixels: Vec<u32>,
    /// For each row, the columns that are yet to be composed.
    stale: Vec<Range<usize>>,
    picture: Area,
    tube: Tube,
    /// One for each [`Place`].
    sheets: [Sheet; 3],
}

impl Canvas {
    /// In pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// In pixels.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The characters that fit in a line as wide as the window.
    pub fn columns(&self) -> usize {
        (self.width / self.cell.width.max(1)).saturating_sub(2)
    }

    /// Every pixel as `00RRGGBB`, top row first.
    pub fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    /// Follows the window's size and scale factor, and the user's choice of look. A change blanks all text.
    pub fn adjust(&mut self, width: usize, height: usize, scale_factor: f64, look: Look) {
        let cell =
            Cell::new(((LETTER_WIDTH * scale_factor).round() as usize).max(LEAST_LETTER_WIDTH));
        if (width, height, cell, look) == (self.width, self.height, self.cell, self.look) {
            return;
        }
        (self.width, self.height, self.cell, self.look) = (width, height, cell, look);
        self.pixels = vec![0; width * height];
        self.stale = vec![0..width; height];
        self.picture = Area::within(width, self.status_top());
        self.tube.adjust(self.picture.width, self.picture.height, look);
        self.sheets = Default::default();
    }

    /// Takes the machine's latest frame.
    pub fn draw(&mut self, frame: Frame) {
        let changed = self.tube.draw(frame);
        let Area { left, top, .. } = self.picture;
        for (stale, columns) in self.stale[top..].iter_mut().zip(changed) {
            *stale = hull(stale, &(left + columns.start..left + columns.end));
        }
    }

    /// Puts a page in its place. One with no lines is not shown.
    pub fn write(&mut self, place: Place, page: Page) {
        if self.sheets[place as usize].page == page {
            return;
        }
        let sheet =
            if page.lines.is_empty() { Sheet::default() } else { self.lay_out(place, page) };
        self.spoil(sheet.rows.clone());
        let old = std::mem::replace(&mut self.sheets[place as usize], sheet);
        self.spoil(old.rows);
    }

    /// What a click on a pixel would do.
    pub fn click(&self, x: usize, y: usize) -> Option<Click> {
        self.sheets.iter().rev().find(|sheet| sheet.rows.contains(&y))?.click(x, y)
    }

    /// Brings the [`pixels`](Self::pixels) up to date, and returns spans that hold every change,
    /// at most one to a row.
    pub fn compose(&mut self) -> Vec<Range<usize>> {
        let (mut changed, Area { left, top, width, height }) = (Vec::new(), self.picture);
        let rows = self.stale.iter_mut().map(std::mem::take).enumerate();
        for (y, Range { start, end }) in rows.filter(|(_, columns)| !columns.is_empty()) {
            let row = &mut self.pixels[y * self.width..][..self.width];
            let has_picture = (top..top + height).contains(&y);
            if !has_picture || start < left || end > left + width {
                row[start..end].fill(0);
            }
            if has_picture {
                let [start, end] = [start, end].map(|x| x.saturating_sub(left).min(width));
                self.tube.paint(y - top, start..end, &mut row[left..][start..end]);
            }
            for sheet in &self.sheets {
                let pixels = sheet.row(y).unwrap_or_default();
                row[sheet.left..][..pixels.len()].copy_from_slice(pixels);
            }
            changed.push(y * self.width + start..y * self.width + end);
        }
        changed
    }

    fn status_top(&self) -> usize {
        self.height.saturating_sub(self.cell.height + 2 * self.cell.margin())
    }

    fn lay_out(&self, place: Place, page: Page) -> Sheet {
        let size = |cell: Cell| {
            ((page.columns() + 2) * cell.width, page.lines.len() * cell.height + 2 * cell.margin())
        };
        let above = |bottom: usize, cell| bottom.saturating_sub(size(cell).1)..bottom;
        let (cell, columns, rows) = match place {
            Place::Status => (self.cell, 0..self.width, self.status_top()..self.height),
            Place::Message => (self.cell, 0..self.width, above(self.status_top(), self.cell)),
            Place::Panel => {
                let bottom = self.status_top().saturating_sub(self.cell.margin() * 2);
                let mut cells = (LEAST_LETTER_WIDTH..=self.cell.width).rev().map(Cell::new);
                let fitting =
                    cells.find(|&cell| size(cell).0 <= self.width && size(cell).1 <= bottom);
                let cell = fitting.unwrap_or(Cell::new(LEAST_LETTER_WIDTH));
                let width = size(cell).0.min(self.width);
                let left = (self.width - width) / 2;
                (cell, left..left + width, above(bottom, cell))
            }
        };
        Sheet::new(page, cell, columns, rows)
    }

    fn spoil(&mut self, rows: Range<usize>) {
        self.stale[rows].fill(0..self.width);
    }
}

#[cfg(test)]
mod tests {
    use glasstty_fuzz::{Rng, pick};
    use glasstty_machine::Dot;

    use super::*;
    use crate::page::Ink;

    const CLICK: Click = Click { row: 7, steps: 1 };

    fn lit_frame() -> Frame {
        let mut frame = Frame::blank(36, 13);
        frame.dots.fill(Dot::Lit);
        frame
    }

    /// So many lines, of which the last is a button and has the focus.
    fn page(lines: usize) -> Page {
        let mut page = Page { focus: lines - 1, ..Page::default() };
        (0..lines).for_each(|_| _ = page.line(Ink::Plain, "Жé_"));
        page.add_button(Ink::Chosen, "on", Some(CLICK));
        page
    }

    fn canvas(width: usize, height: usize) -> Canvas {
        let mut canvas = Canvas::default();
        canvas.adjust(width, height, 1.0, Look::default());
        canvas.draw(lit_frame());
        canvas.compose();
        canvas
    }

    #[test]
    fn the_picture_is_four_by_three_and_centred_at_each_scale_factor() {
        let area = |left, top, width, height| Area { left, top, width, height };
        assert_eq!(Area::within(900, 684), area(18, 18, 864, 648));
        assert_eq!(Area::within(1125, 855), area(22, 22, 1080, 810));
        assert_eq!(Area::within(1800, 1368), area(34, 34, 1732, 1299));
        assert_eq!(Area::within(1920, 1080), area(276, 27, 1368, 1026));
        assert_eq!(Area::within(400, 1000), area(10, 357, 380, 285));
    }

    #[test]
    fn a_lit_frame_fills_the_picture_and_leaves_the_border_and_the_status_line_free() {
        for (index, &pixel) in canvas(131, 107).pixels().iter().enumerate() {
            let inside = (13..117).contains(&(index % 131)) && (2..80).contains(&(index / 131));
            assert_eq!(pixel != 0, inside, "pixel {index}");
        }
    }

    #[test]
    fn text_changes_only_its_own_rows_and_leaves_no_trace() {
        let mut canvas = canvas(200, 150);
        let before = canvas.pixels().to_vec();
        for (place, rows) in
            [(Place::Status, 126..150), (Place::Message, 102..126), (Place::Panel, 96..120)]
        {
            canvas.write(place, page(1));
            assert!(canvas.compose().into_iter().flatten().eq(rows.start * 200..rows.end * 200));
            assert!(canvas.pixels() != before);
            canvas.write(place, page(1));
            assert!(canvas.compose().is_empty());
            canvas.write(place, Page::default());
            canvas.compose();
            assert!(canvas.pixels() == before);
        }
    }

    /// Scrolls, writes on, dims, colours or reshapes `frame`.
    fn disturb(frame: &mut Frame, rng: &mut Rng) {
        let (width, count) = (frame.width, frame.dots.len());
        match rng.u8(..16) {
            0 => *frame = Frame::blank(rng.usize(1..120), rng.usize(1..24)),
            1 => frame.dimming = rng.u8(..),
            2 => frame.is_doubled ^= true,
            3 => frame.dots[rng.usize(..count)] = Dot::Red,
            4..8 => frame.dots.rotate_left(width * rng.usize(..frame.height)),
            _ => {
                let run = frame.dots.iter_mut().skip(rng.usize(..count)).take(rng.usize(..40));
                run.for_each(|dot| *dot = *pick(rng, &[Dot::Unlit, Dot::Dim, Dot::Bright]));
            }
        }
    }

    #[test]
    fn drawing_only_the_changes_gives_the_same_pixels_as_drawing_from_scratch() {
        glasstty_fuzz::run(24, |rng| {
            let (width, height) = (rng.usize(1..160), rng.usize(20..120));
            let look = Look { is_sharp: rng.u8(..3) == 0, ..Look::default() };
            let blank = || {
                let mut canvas = Canvas::default();
                canvas.adjust(width, height, 1.0, look);
                canvas
            };
            let (mut reused, mut shown) = (blank(), vec![0; width * height]);
            let mut frame = Frame::blank(rng.usize(1..120), rng.usize(1..24));
            for _ in 0..12 {
                for _ in 0..rng.usize(1..3) {
                    disturb(&mut frame, rng);
                    reused.draw(frame.clone());
                }
                let panel = if rng.u8(..6) == 0 { page(2) } else { Page::default() };
                reused.write(Place::Panel, panel.clone());
                for span in reused.compose() {
                    shown[span.clone()].copy_from_slice(&reused.pixels()[span]);
                }

                let mut fresh = blank();
                fresh.draw(frame.clone());
                fresh.write(Place::Panel, panel);
                fresh.compose();
                assert!(shown == fresh.pixels());
            }
            shown.iter().any(|&pixel| pixel != 0)
        });
    }

    #[test]
    fn a_button_takes_clicks_where_it_is_drawn_even_on_a_panel_that_scrolls() {
        for lines in [1, 8, 50] {
            let mut canvas = canvas(200, 150);
            canvas.write(Place::Panel, page(lines));
            canvas.compose();
            let patch = canvas.pixels().iter().enumerate().filter(|it| *it.1 == 0xC4_CA_D2);
            let clicks: Vec<_> = patch.map(|(at, _)| canvas.click(at % 200, at / 200)).collect();
            assert!(clicks.len() > 30 && clicks.iter().all(|&click| click == Some(CLICK)));
            assert_eq!(canvas.click(1, 1), None);
        }
    }

    #[test]
    fn the_picture_comes_back_after_the_window_had_no_room_for_anything() {
        for (width, height) in [(0, 0), (0, 50), (50, 0), (1, 1), (3, 900), (900, 2), (9, 30)] {
            for factor in [0.1, 1.25, 2.0] {
                let mut shrunk = canvas(80, 84);
                shrunk.adjust(width, height, factor, Look::default());
                shrunk.draw(lit_frame());
                for place in [Place::Panel, Place::Message, Place::Status] {
                    shrunk.write(place, page(3));
                }
                assert!(shrunk.compose().into_iter().flatten().eq(0..width * height));
                shrunk.adjust(80, 84, 1.0, Look::default());
                shrunk.compose();
                assert!(shrunk.pixels() == canvas(80, 84).pixels());
            }
        }
    }
}
