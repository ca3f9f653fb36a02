//! One long step equals many short ones.

use std::time::Duration;

use glasstty_machine::Machine;
use proptest::prelude::*;

use crate::support::*;

fn change_by_slices(mut whole: Machine, cuts: impl IntoIterator<Item = u64>) -> Option<String> {
    let mut sliced = whole.clone();
    cuts.into_iter().for_each(|micros| run_micros(&mut sliced, micros));
    let end = whole.time(Duration::from_millis(210));
    whole.run_until(end, |_| false);
    sliced.run_until(end, |_| false);
    difference(&format!("{whole:?}"), &format!("{sliced:?}"))
}

#[test]
fn slices_do_not_move_rehearsed_keys() {
    for name in ["sol20", "bell-matrix"] {
        let machine = with_input(name, built_in(name, &[]));
        assert_eq!(change_by_slices(machine, (1..2000).step_by(10)), None, "{name}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn cutting_a_run_into_slices_changes_nothing(
        name in prop::sample::select(glasstty_machines::names().collect::<Vec<_>>()),
        cuts in prop::collection::vec(1..2_000u64, 1..100),
    ) {
        prop_assert_eq!(change_by_slices(busy(name), cuts), None);
    }
}
