//! Running under a debugger: one instruction at a time, wherever it has something to see.

use std::any::Any;
use std::ops::ControlFlow;
use std::time::Duration;

use glasstty_machine::{Machine, Marks, Step, Time};

use super::{Session, Stop};
use crate::files;
use crate::serial::Line;

/// For how long stepping goes on beyond a mark. To run freely takes a copy of the machine, which would cost
/// more than it saves where marks come thick and fast.
const STEPPED_BEYOND_MARK: Duration = Duration::from_millis(2);

/// Watches a session's machine step by step, and may stop it with [`Stop::Hit`].
pub trait Hook: Any {
    /// Whether it needs to see steps. While it does not, the machine runs at its full speed.
    fn is_armed(&self) -> bool;

    /// What the steps that it needs to see will meet, if it can tell. The machine runs freely between those.
    fn marks(&self) -> Option<Marks> {
        None
    }

    /// Looks at the machine after steps that met none of its [marks](Self::marks), in place of
    /// [`stops_after`](Self::stops_after).
    fn pass_over(&mut self, _machine: &Machine) {}

    /// Looks at the machine before a step, and says whether to stop instead.
    fn stops_before(&mut self, machine: &Machine) -> bool;

    /// The time by which it must poll again, even if the CPU is halted.
    fn deadline(&self, machine: &Machine) -> Option<Time>;

    /// Looks at the machine after a step, and says whether to stop.
    fn stops_after(&mut self, machine: &Machine, step: &Step) -> bool;

    /// Writes what it has kept back. A file that fails is given up, and its error returned.
    fn flush(&mut self) -> Result<(), files::Error>;
}

impl Session {
    /// The session's one hook, and the machine to use it on. A new hook is made unless it has one of this type.
    pub fn hook<H: Hook + Default>(&mut self) -> (&mut H, &Machine) {
        self.hook.take_if(|hook| !(hook.as_ref() as &dyn Any).is::<H>());
        let hook: &mut dyn Any = self.hook.get_or_insert_with(|| Box::new(H::default())).as_mut();
        (hook.downcast_mut().expect("a hook of another type has been dropped"), &self.machine)
    }

    /// Runs to `target`, unless `done` or the hook stops it first.
    pub(super) fn advance(
        &mut self,
        target: Time,
        mut done: impl FnMut(&Machine, Option<&Line>) -> bool,
    ) -> Stop {
        let (machine, line) = (&mut self.machine, self.line.as_ref());
        let Some(hook) = self.hook.as_mut().filter(|hook| hook.is_armed()) else {
            let is_done = machine.run_until(target, |machine| done(machine, line));
            return if is_done { Stop::Done } else { Stop::Limit };
        };
        let mut stepped_until = machine.now();
        while !done(machine, line) {
            if machine.now() >= target || machine.is_out_of_time() {
                return Stop::Limit;
            }
            if hook.stops_before(machine) {
                return Stop::Hit;
            }
            if machine.now() >= stepped_until {
                let beyond = machine.time(STEPPED_BEYOND_MARK);
                stepped_until = machine.now() + beyond;
                if let Some(marks) = hook.marks() {
                    let flow = machine.run_short_of(&marks, target, |machine| done(machine, line));
                    hook.pass_over(machine);
                    match flow {
                        ControlFlow::Continue(true) => return Stop::Done,
                        ControlFlow::Continue(false) => return Stop::Limit,
                        ControlFlow::Break(time) => stepped_until = time + beyond,
                    }
                    continue;
                }
            }
            let step = machine.step(hook.deadline(machine).map_or(target, |due| due.min(target)));
            if hook.stops_after(machine, &step) {
                return Stop::Hit;
            }
        }
        Stop::Done
    }

    pub(super) fn flush_hook(&mut self) {
        if let Some(Err(failure)) = self.hook.as_mut().map(|hook| hook.flush()) {
            self.give_up_file(failure);
        }
    }
}
