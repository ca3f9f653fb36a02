//! Draws a machine's picture: as text if it has any, else as dots.

use crossterm::style::{Attribute, Color, ContentStyle, Stylize};
use glasstty_machine::{Cell, Frame, Machine, Screen};
use glasstty_view::Steadier;

use super::grid::{Grid, Size};

/// The part of a screen that is seen in a terminal too small for it.
#[derive(Default)]
pub struct Viewport {
    top: usize,
    left: usize,
    /// The cells last drawn, while they are too wide.
    rows: Vec<Vec<Cell>>,
    /// Where a cursor that is one of the cells was last seen to blink or move.
    active_column: usize,
}

impl Viewport {
    /// Draws the picture, and returns the size that all of it would take.
    pub fn draw(&mut self, grid: &mut Grid, machine: &Machine, steadier: &mut Steadier) -> Size {
        let mut screen = machine.screen();
        steadier.steady_screen(&mut screen);
        if screen.rows.is_empty() {
            let mut frame = machine.frame();
            steadier.steady_frame(&mut frame, 0);
            draw_dots(grid, &frame)
        } else {
            self.draw_text(grid, &screen)
        }
    }

    fn draw_text(&mut self, grid: &mut Grid, screen: &Screen) -> Size {
        let needed = Size { columns: screen.rows[0].len(), rows: screen.rows.len() };
        let Size { columns, mut rows } = grid.size;
        if needed.rows > rows || needed.columns > columns {
            // The last row will say so.
            rows = (rows - 1).max(1);
        }
        if needed.columns > columns {
            self.active_column = small_change(&self.rows, screen).unwrap_or(self.active_column);
            self.rows.clone_from(&screen.rows);
        }
        let (row, column) =
            screen.cursor.unwrap_or_else(|| (last_used_row(screen), self.active_column));
        self.top = follow(self.top, row, rows, needed.rows);
        self.left = follow(self.left, column, columns, needed.columns);
        for (row, cells) in screen.rows.iter().skip(self.top).enumerate() {
            for (column, cell) in cells.iter().skip(self.left).enumerate() {
                grid.put(row, column, cell.glyph, style(cell));
            }
        }
        grid.cursor = screen.cursor.and_then(|(row, column)| {
            Some((row.checked_sub(self.top)?, column.checked_sub(self.left)?))
        });
        needed
    }
}

/// The column of the last cell that differs from `before`, if no more do than when a cursor takes a step.
fn small_change(before: &[Vec<Cell>], screen: &Screen) -> Option<usize> {
    let rows = before.iter().zip(&screen.rows);
    let cells = rows.flat_map(|(old, new)| old.iter().zip(new).enumerate());
    let changed: Vec<usize> = cells.filter(|(_, (old, new))| old != new).map(|it| it.0).collect();
    changed.last().copied().filter(|_| changed.len() <= 2)
}

fn last_used_row(screen: &Screen) -> usize {
    screen.rows.iter().rposition(|row| row.iter().any(|cell| cell.glyph != ' ')).unwrap_or(0)
}

/// Moves the start of `seen` positions out of `all` as little as brings `focus` among them.
fn follow(start: usize, focus: usize, seen: usize, all: usize) -> usize {
    start.clamp((focus + 1).saturating_sub(seen), focus).min(all.saturating_sub(seen))
}

fn style(cell: &Cell) -> ContentStyle {
    let attributes = [
        (cell.reverse, Attribute::Reverse),
        (cell.underline, Attribute::Underlined),
        (cell.blink, Attribute::SlowBlink),
        (cell.bright, Attribute::Bold),
    ];
    let set = attributes.into_iter().filter(|&(is_set, _)| is_set);
    set.fold(ContentStyle::new(), |style, (_, attribute)| style.attribute(attribute))
}

/// A character is two square pixels, one above the other. The size returned gives each dot one.
fn draw_dots(grid: &mut Grid, frame: &Frame) -> Size {
    if frame.dots.is_empty() {
        return Size { columns: 0, rows: 0 };
    }
    let (most_width, most_height) = (grid.size.columns, 2 * (grid.size.rows - 1));
    let width = side(frame.width, most_height * 4 / 3, most_width);
    let height = side(frame.height, most_width * 3 / 4, most_height);
    // The dots under pixel `at` of `pixels`: at least one.
    let under = |at: usize, pixels: usize, dots: usize| {
        let first = at * dots / pixels;
        first..((at + 1) * dots / pixels).max(first + 1)
    };
    let pixel = |x: usize, y: usize| {
        let lines = frame.dots.chunks(frame.width);
        let down = under(y, height, frame.height);
        let dots = lines.skip(down.start).take(down.len());
        mean_colour(
            dots.flat_map(|line| &line[under(x, width, frame.width)]).map(|&dot| frame.rgb(dot)),
        )
    };
    for row in 0..height.div_ceil(2) {
        for x in 0..width {
            let style = ContentStyle::new().with(pixel(x, 2 * row)).on(pixel(x, 2 * row + 1));
            grid.put(row, x, '▀', style);
        }
    }
    let needed = Size { columns: frame.width, rows: frame.height.div_ceil(2) };
    // Dots never take the status line's row, so a picture that wants it does not fit.
    Size { rows: needed.rows + usize::from(needed.rows == grid.size.rows), ..needed }
}

/// Pixels for a side of `dots`: a whole number each and near `ideal`, or else all the `room` there is.
fn side(dots: usize, ideal: usize, room: usize) -> usize {
    ((ideal.min(room) / dots).max(1) * dots).min(room)
}

/// The nearest colour of the 6 x 6 x 6 cube that terminals of 256 colours have; black for no dots.
fn mean_colour(dots: impl Iterator<Item = [u8; 3]>) -> Color {
    let (mut sums, mut count) = ([0; 3], 0);
    for rgb in dots {
        sums.iter_mut().zip(rgb).for_each(|(sum, level)| *sum += usize::from(level));
        count += 1;
    }
    // The cube's levels are 0, then 95 to 255 in steps of 40.
    let [red, green, blue] = sums.map(|sum| match sum / count.max(1) {
        ..48 => 0,
        48..115 => 1,
        level => ((level - 35) / 40) as u8,
    });
    Color::AnsiValue(16 + 36 * red + 6 * green + blue)
}

#[cfg(test)]
mod tests {
    use glasstty_machine::Dot;
    use vt100::Color::Idx;

    use super::*;

    const BLACK: vt100::Color = Idx(16);
    const WHITE: vt100::Color = Idx(231);

    /// The upper and lower pixels of the first row, for a frame whose first dot alone is bright.
    fn first_row(frame_side: usize, columns: u16, rows: u16) -> Vec<[vt100::Color; 2]> {
        crossterm::style::force_color_output(true);
        let mut frame = Frame::blank(frame_side, frame_side);
        frame.dots[0] = Dot::Bright;
        let mut grid = Grid::new(Size { columns: columns.into(), rows: rows.into() });
        draw_dots(&mut grid, &frame);
        let mut terminal =
            vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0);
        terminal.process(&grid.changes_from(None).unwrap());
        let cells = (0..columns).filter_map(|column| terminal.screen().cell(0, column));
        cells
            .filter(|cell| cell.contents() == "▀")
            .map(|cell| [cell.fgcolor(), cell.bgcolor()])
            .collect()
    }

    #[test]
    fn dots_are_half_blocks_and_grow_by_whole_pixels() {
        assert_eq!(first_row(2, 3, 2), [[WHITE, BLACK], [BLACK; 2]]);
        assert_eq!(first_row(2, 6, 3), [[WHITE; 2], [WHITE; 2], [BLACK; 2], [BLACK; 2]]);
    }

    #[test]
    fn each_colour_keeps_its_hue() {
        let dots = [Dot::Red, Dot::Green, Dot::Blue, Dot::Yellow];
        let colours = dots.map(|dot| mean_colour([dot.rgb()].into_iter()));
        assert_eq!(colours, [203, 77, 63, 221].map(Color::AnsiValue));
    }

    #[test]
    fn dots_that_share_a_pixel_are_averaged() {
        assert_eq!(first_row(4, 2, 2), [[Idx(59), BLACK], [BLACK; 2]]);
        assert!(first_row(4, 1, 1).is_empty());
    }

    #[test]
    fn the_viewport_moves_only_when_the_focus_leaves_it() {
        assert_eq!([5, 14, 15, 2].map(|focus| follow(5, focus, 10, 30)), [5, 5, 6, 2]);
        assert_eq!(follow(5, 29, 40, 30), 0);
    }
}
