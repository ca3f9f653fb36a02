# shellcheck shell=bash
# A Wine of our own, with its display and helpers, all of which end with the script. Source it after common.sh.

# In seconds. Only a failing check waits this long.
patience=120

scratch=$(mktemp -d)
helpers=()

# Mono and Gecko would be fetched, and the menu builder writes to the user's desktop.
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
# Wine reads file names by the locale, and would look for the user's buses and sound server.
export LC_ALL=C.UTF-8 {DBUS_SYSTEM_BUS_ADDRESS,DBUS_SESSION_BUS_ADDRESS}=unix:path="$scratch"/none
export PULSE_SERVER=unix:$scratch/none
unset WAYLAND_DISPLAY WINEARCH GLASSTTY_ROMS GLASSTTY_RENDERER

stop_wine() {
    wineserver --kill || true
    bounded wineserver --wait
}

clean_up() {
    [[ ! -d $WINEPREFIX ]] || stop_wine || true
    kill "${helpers[@]}" 2>/dev/null || true
    rm -rf "$scratch"
}
trap clean_up EXIT

# helper COMMAND...: leaves it running.
helper() {
    "$@" &
    helpers+=($!)
}

# eventually COMMAND...: repeats it until it succeeds.
eventually() {
    local deadline=$((SECONDS + patience))
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for: $*"
        sleep 0.2
    done
}

bounded() {
    timeout --kill-after 5 "$patience" "$@"
}

windows() {
    bounded wine "$@"
}

# start_wine PTY: with PTY as COM77, a number that no port of the host's is given.
start_wine() {
    helper Xvfb -displayfd 3 -nolisten tcp -noreset -screen 0 1024x768x24 3>"$scratch/display"
    eventually test -s "$scratch/display"
    DISPLAY=:$(<"$scratch/display")
    export DISPLAY
    windows reg add 'HKLM\Software\Wine\Ports' /v COM77 /d "$1" >/dev/null
    # Ports are set up when Wine starts. It then stays, so that no run has to start it again.
    stop_wine
    wineserver --persistent="$patience"
    windows wineboot >/dev/null
}
