//! The debugger as it runs, beside one that sees every step.

use std::path::Path;
use std::time::Duration;

use fastrand::Rng;
use glasstty_host::{Setup, Speed, Stop, describe};

use super::*;

/// A debugger that counts its steps. Unless it `MARKS`, those are all that there are.
#[derive(Default)]
struct Counting<const MARKS: bool> {
    debugger: Debugger,
    steps: u64,
}

impl<const MARKS: bool> Hook for Counting<MARKS> {
    fn is_armed(&self) -> bool {
        self.debugger.is_armed()
    }

    fn marks(&self) -> Option<Marks> {
        self.debugger.marks().filter(|_| MARKS)
    }

    fn pass_over(&mut self, machine: &Machine) {
        self.debugger.pass_over(machine);
    }

    fn stops_before(&mut self, machine: &Machine) -> bool {
        self.debugger.stops_before(machine)
    }

    fn deadline(&self, machine: &Machine) -> Option<Time> {
        self.debugger.deadline(machine)
    }

    fn stops_after(&mut self, machine: &Machine, step: &Step) -> bool {
        self.steps += 1;
        self.debugger.stops_after(machine, step)
    }

    fn flush(&mut self) -> Result<(), files::Error> {
        self.debugger.flush()
    }
}

/// A built-in machine that has started, with keys and serial input on their way.
fn busy(name: &str) -> Machine {
    let mut machine = Setup::default().build(&describe(Path::new(name)).unwrap()).unwrap();
    machine.run_until(machine.time(Duration::from_secs(1)), |_| false);
    _ = machine.type_codes(b"D0\r");
    _ = machine.send(b"one\r\ntwo\r\n");
    machine
}

/// A trap at something that one of `steps` did, or next to it.
fn random_trap(steps: &[Step], rng: &mut Rng) -> Trap {
    let (step, miss) = (&steps[rng.usize(..steps.len())], u16::from(rng.u8(..4) == 0));
    if let Some(access) = rng.choice(&step.accesses).filter(|_| rng.bool()) {
        let (reads, writes) = (!access.is_write || rng.bool(), access.is_write || rng.bool());
        let address = access.address ^ miss;
        return Trap::Watchpoint(Watch { ports: access.is_port, reads, writes }, address..=address);
    }
    let condition = Condition::parse(&format!("A & 3 == {}", rng.u8(..4)), &Symbols::default());
    Trap::Breakpoint(step.pc ^ miss, condition.ok().filter(|_| rng.bool()))
}

/// How each of some runs ended, with traps and goals that come and go.
fn stops<const MARKS: bool>(machine: &Machine, steps: &[Step], mut rng: Rng) -> Vec<String> {
    let mut session = Session::new(machine.clone(), Speed::MAX, None);
    let mut run = |_| {
        let (Counting::<MARKS> { debugger, .. }, machine) = session.hook();
        if rng.bool() {
            debugger.delete_all();
            debugger.add(random_trap(steps, &mut rng));
        }
        let Registers { pc, sp, .. } = machine.cpu().unwrap().registers;
        let address = Goal::Address(steps[rng.usize(..steps.len())].pc);
        debugger.goal = [Goal::Over { pc, sp }, address].get(rng.usize(..6)).copied();
        let stop = session.run(Duration::from_micros(rng.u64(1..20_000)), |_| false);
        let (Counting::<MARKS> { debugger, .. }, machine) = session.hook();
        let report = if stop == Stop::Hit { debugger.report(machine) } else { String::new() };
        format!("{stop:?} {report} {:?} {:?}", machine.now(), machine.cpu())
    };
    (0..40).map(&mut run).collect()
}

#[test]
fn a_run_between_marks_stops_where_plain_steps_do_and_says_the_same() {
    for (seed, name) in (0..).zip(["sol20", "bell", "vt100"]) {
        let machine = busy(name);
        let mut scout = machine.clone();
        let mut steps: Vec<_> = (0..30_000).map(|_| scout.step(Time::NEVER)).collect();
        // Or nearly every trap would be in the waiting loop.
        steps.sort_by_key(|step| step.pc);
        steps.dedup_by_key(|step| step.pc);
        let expected = stops::<false>(&machine, &steps, Rng::with_seed(seed));
        assert!(expected.iter().any(|stop| stop.starts_with("Hit hit")), "{name}");
        assert_eq!(stops::<true>(&machine, &steps, Rng::with_seed(seed)), expected, "{name}");
    }
}

#[test]
fn traps_that_are_not_met_cost_no_steps() {
    for name in ["sol20", "bell", "vt100"] {
        let mut session = Session::new(busy(name), Speed::MAX, None);
        let (Counting::<true> { debugger, .. }, machine) = session.hook();
        let pc = machine.cpu().unwrap().registers.pc;
        let writes = |ports| Watch { ports, reads: false, writes: true };
        debugger.add(Trap::Breakpoint(0x5555, None));
        debugger.add(Trap::Watchpoint(writes(false), pc..=pc));
        debugger.add(Trap::Watchpoint(writes(true), 0x55..=0x55));
        assert_eq!(session.run(Duration::from_secs(1), |_| false), Stop::Limit, "{name}");
        assert_eq!(session.hook::<Counting<true>>().0.steps, 0, "{name}");
    }
}
