//! The event loop. It sleeps until the host or the machine has something for it.

use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

use super::Error;
use super::link::Job;
use super::mailbox::Notice;
use super::open::{OpenWindow, Settings};

pub fn run<T: Send + 'static>(
    event_loop: EventLoop<Notice>,
    settings: Settings,
    job: Job<T>,
) -> Result<(), Error> {
    let proxy = event_loop.create_proxy();
    let mut app = App { settings, proxy, job: Some(job), open: None, error: None };
    let ended = event_loop.run_app(&mut app);
    app.close();
    if let Some(error) = app.error {
        return Err(error);
    }
    ended.map_err(Error::drawing)
}

struct App<'a, T> {
    settings: Settings<'a>,
    proxy: EventLoopProxy<Notice>,
    /// Waits here until there is a window.
    job: Option<Job<T>>,
    open: Option<OpenWindow<T>>,
    error: Option<Error>,
}

impl<T: Send + 'static> App<'_, T> {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: Error) {
        self.error = Some(error);
        event_loop.exit();
    }

    fn close(&mut self) {
        if let Some(open) = self.open.take() {
            open.finish();
        }
    }
}

impl<T: Send + 'static> ApplicationHandler<Notice> for App<'_, T> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(job) = self.job.take() else { return };
        match OpenWindow::new(event_loop, self.settings, job, self.proxy.clone()) {
            Ok(open) => self.open = Some(open),
            Err(error) => self.fail(event_loop, error),
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, notice: Notice) {
        match notice {
            Notice::News => self.open.iter().for_each(OpenWindow::request_redraw),
            Notice::Finished => event_loop.exit(),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested if !event_loop.exiting() => {
                if let Err(error) = open.redraw() {
                    self.fail(event_loop, error);
                }
            }
            event => open.take(event),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let due = self.open.as_mut().and_then(|open| open.tidy(Instant::now()));
        event_loop.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// After Quit in macOS's menu the process ends here, so the machine must finish first.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.close();
    }
}
