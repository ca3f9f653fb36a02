//! A window that is open: what it does with the host's events, and how it is drawn.

use std::sync::Arc;
use std::time::Instant;

use glasstty_machine::Screen;
use glasstty_view::keys::{HeldKeys, Key, Modifiers, Press, modifier_events};
use glasstty_view::{Canvas, Controls, Event, Look, Place, Report, Request, Shortcut};
use winit::dpi::{LogicalSize, PhysicalPosition, PhysicalSize};
use winit::event::{Ime, MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::{Fullscreen, Window};

use super::clipboard::{self, Clipboard};
use super::link::{Job, Link};
use super::mailbox::Notice;
use super::renderer::{Choice, Renderer};
use super::tally::Tally;
use super::{Error, accents, keys};

/// A picture of 864 x 648, its border and the status line.
const FIRST_SIZE: LogicalSize<u32> = LogicalSize::new(900, 708);
const LEAST_SIZE: LogicalSize<u32> = LogicalSize::new(160, 120);

/// How a window is to be opened.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub title: &'a str,
    pub look: Look,
    pub back_end: Choice,
}

pub struct OpenWindow<T> {
    window: Arc<Window>,
    /// As last reported: to ask X11 costs a round trip.
    size: PhysicalSize<u32>,
    modifiers: Modifiers,
    held: HeldKeys,
    pointer: PhysicalPosition<f64>,
    controls: Controls,
    /// The start of the controls' time.
    opened: Instant,
    canvas: Canvas,
    renderer: Renderer,
    tally: Tally,
    /// The text of the picture.
    screen: Screen,
    clipboard: Box<dyn Clipboard>,
    machine: Link<T>,
}

impl<T: Send + 'static> OpenWindow<T> {
    pub fn new(
        event_loop: &ActiveEventLoop,
        settings: Settings,
        job: Job<T>,
        proxy: EventLoopProxy<Notice>,
    ) -> Result<Self, Error> {
        let attributes = Window::default_attributes()
            .with_title(settings.title)
            .with_inner_size(FIRST_SIZE)
            .with_min_inner_size(LEAST_SIZE)
            .with_fullscreen(settings.look.is_full_screen.then_some(Fullscreen::Borderless(None)));
        let window = Arc::new(event_loop.create_window(attributes).map_err(Error::opening)?);
        accents::follow_modifiers(&window, Modifiers::empty());
        Ok(Self {
            size: window.inner_size(),
            modifiers: Modifiers::empty(),
            held: HeldKeys::default(),
            pointer: PhysicalPosition::default(),
            controls: Controls::new(settings.look),
            opened: Instant::now(),
            canvas: Canvas::default(),
            renderer: Renderer::new(window.clone(), settings.back_end)?,
            tally: Tally::default(),
            screen: Screen::default(),
            clipboard: clipboard::of(&window),
            machine: Link::start(job, proxy).map_err(Error::opening)?,
            window,
        })
    }

    /// Ends the machine's job.
    pub fn finish(self) {
        self.tally.report();
        self.machine.finish();
    }

    pub fn request_redraw(&self) {
        self.window.request_redraw();
    }

    /// Takes away stale messages, and says when to do so next.
    pub fn tidy(&mut self, now: Instant) -> Option<Instant> {
        if self.controls.expire(now - self.opened) {
            self.request_redraw();
        }
        self.controls.next_change().map(|change| self.opened + change)
    }

    pub fn redraw(&mut self) -> Result<(), Error> {
        let news = self.machine.take_news();
        let title = |report: &Report| report.description.title().to_owned();
        if let Some((new, old)) = news.report.as_ref().zip(self.controls.report.as_ref())
            && title(new) != title(old)
        {
            self.window.set_title(&title(new));
        }
        self.controls.report = news.report.or(self.controls.report.take());
        news.messages.into_iter().for_each(|message| self.tell(message));

        if let Some(screen) = news.screen {
            self.screen = screen;
        }

        let Self { canvas, controls, size, .. } = self;
        let scale_factor = self.window.scale_factor();
        canvas.adjust(size.width as usize, size.height as usize, scale_factor, controls.look);
        if let Some(frame) = news.picture {
            canvas.draw(frame);
            self.tally.note(news.pictures_made);
        }
        canvas.write(Place::Status, controls.status(canvas.columns()));
        canvas.write(Place::Message, controls.messages(canvas.columns()));
        canvas.write(Place::Panel, controls.panel());
        let changed = canvas.compose();
        self.renderer.present(canvas, &changed)
    }

    pub fn take(&mut self, event: WindowEvent) {
        match event {
            // A new scale factor arrives as a new size too.
            WindowEvent::Resized(size) => self.size = size,
            WindowEvent::ModifiersChanged(modifiers) => {
                let before =
                    std::mem::replace(&mut self.modifiers, keys::modifiers(modifiers.state()));
                accents::follow_modifiers(&self.window, self.modifiers);
                return modifier_events(before, self.modifiers)
                    .for_each(|it| self.machine.send(it));
            }
            WindowEvent::Focused(false) => return self.release_all(),
            // No key is seen to come up while an accent waits.
            WindowEvent::Ime(Ime::Preedit(accent, _)) if !accent.is_empty() => {
                return self.release_all();
            }
            WindowEvent::Ime(Ime::Commit(text)) => text.chars().for_each(|it| self.tap(it)),
            WindowEvent::CursorMoved { position, .. } => return self.pointer = position,
            // A synthetic press is a key that was already down when the window gained the focus.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                accents::follow_press(&self.window, &event.logical_key, self.modifiers);
                self.press(Press {
                    key: keys::key(&event.logical_key, &mut String::new()),
                    place: &keys::place(event.physical_key),
                    text: event.text.as_deref().unwrap_or_default(),
                    modifiers: self.modifiers,
                    repeat: event.repeat,
                });
            }
            WindowEvent::KeyboardInput { event, .. } if !event.state.is_pressed() => {
                return self
                    .held
                    .release(&keys::place(event.physical_key))
                    .into_iter()
                    .for_each(|it| self.machine.send(it));
            }
            WindowEvent::MouseInput { state, button: MouseButton::Left, .. }
                if state.is_pressed() =>
            {
                let click = self.canvas.click(self.pointer.x as usize, self.pointer.y as usize);
                if let Some(event) = click.and_then(|click| self.controls.click(click)) {
                    self.machine.send(event);
                }
            }
            WindowEvent::DroppedFile(path) => {
                self.machine.send(Event::Request(Request::Open(path)))
            }
            _ => return,
        }
        self.request_redraw();
    }

    fn press(&mut self, press: Press) {
        match press.shortcut() {
            Some(_) if press.repeat => {}
            Some(page @ (Shortcut::Help | Shortcut::Switches)) => self.controls.toggle(&page),
            Some(Shortcut::FullScreen) => {
                let is_wanted = self.window.fullscreen().is_none();
                self.window.set_fullscreen(is_wanted.then_some(Fullscreen::Borderless(None)));
            }
            Some(Shortcut::Paste) => self.paste(),
            Some(Shortcut::Copy) => self.copy(),
            Some(Shortcut::Ask(request)) => self.machine.send(Event::Request(request)),
            None => {
                let keys = self.controls.events(&press);
                for key in keys.into_iter().filter_map(|it| self.controls.interpret(it)) {
                    self.held
                        .press(press.place, key)
                        .into_iter()
                        .for_each(|it| self.machine.send(it));
                }
            }
        }
    }

    /// Types a character that came from the input method, and so from no key.
    fn tap(&mut self, character: char) {
        let (key, place) = (Key::Printing(Some(character)), "Unidentified");
        let text = &character.to_string();
        self.press(Press { key, place, text, modifiers: Modifiers::empty(), repeat: false });
        self.held.release(place).into_iter().for_each(|it| self.machine.send(it));
    }

    fn release_all(&mut self) {
        self.held.clear();
        self.machine.send(Event::AllUp);
    }

    fn paste(&mut self) {
        match self.clipboard.text() {
            Ok(Some(text)) => self.machine.send(Event::Paste(text)),
            Ok(None) => self.tell("the clipboard holds no text".into()),
            Err(cause) => self.tell(format!("cannot paste: {cause}")),
        }
    }

    fn copy(&mut self) {
        let text = self.screen.to_string();
        if text.trim().is_empty() {
            return self.tell("the screen shows no text to copy".into());
        }
        let text = format!("{}\n", text.trim_end());
        match self.clipboard.set_text(text) {
            Ok(()) => self.tell("copied the screen's text".into()),
            Err(cause) => self.tell(format!("cannot copy: {cause}")),
        }
    }

    fn tell(&mut self, message: String) {
        self.controls.tell(message, self.opened.elapsed());
    }
}
