# shellcheck shell=bash
# What the scripts here share. Source it in the checkout's root.

fail() {
    echo "$0: $*" >&2
    exit 1
}

# unoptimised_but [PACKAGE]: prints cargo's options, one a line, that undo the optimising of every other package.
unoptimised_but() {
    sed -n '/^\[profile.dev.package/,/^$/p' Cargo.toml |
        sed -n "/^${1:-}\./d; s/\(.*\.opt-level\) = .*/--config=profile.dev.package.\1=0/p"
}

# cross_quickly TARGET COMMAND: `cargo COMMAND` on glasstty with its window, in $cross. A warning fails it.
# Only the CPU is optimised, for its suites.
cross=$(realpath -m "${CARGO_TARGET_DIR:-target}/cross")
cross_quickly() {
    local options log=$cross/$1.log
    mapfile -t options < <(unoptimised_but glasstty-cpu)
    mkdir -p "$cross"
    CARGO_TARGET_DIR=$cross CARGO_INCREMENTAL=0 .ci/cross "$@" --locked --color never "${options[@]}" 2>&1 | tee "$log"
    ! grep -E 'generated [0-9]+ warning' "$log" || fail "there are warnings for $1"
}
