# shellcheck shell=bash
# A short script on each machine. Source it in the checkout's root, after common.sh.

checkout=$PWD

# shows TEXT MACHINE [OPTION...]: the screen must hold TEXT soon after the last command.
shows() {
    local screen
    screen=$("$glasstty" "${@:2}" --headless -c 'wait 20f' -c screen)
    [[ $screen == *"$1"* ]] || fail "$2 does not show $1, but: $screen"
}

try_machine() {
    case $1 in
    sol20)
        shows 'C000  00' sol20 -c 'type DU C000\r'
        shows 'LIFE' sol20 -c 'type GET\r' -c 'expect LIFE'
        ;;
    bell | bell-matrix | th6416 | tvt-utility) shows HELLO "$1" -c 'wait 20f' -c 'send HELLO' ;;
    vt100) shows HELLO vt100 -c 'send HELLO' -c 'expect HELLO' ;;
    tvt1) shows HELLO tvt1 -c 'type HELLO' ;;
    tvt-color)
        "$glasstty" tvt-color --headless -c 'wait 2f' -c 'screenshot picture.png' \
            -c 'key clear' -c 'wait 3f' -c 'screenshot black.png'
        [[ $(wc -c <picture.png) -gt $(wc -c <black.png) ]] || fail "tvt-color shows no picture"
        ;;
    ap32)
        "$glasstty" asm ap32.asm -o rom.bin
        shows HELLO ap32 --rom rom.bin -c 'wait 2f' -c 'send HELLO'
        ;;
    radio86rk)
        "$glasstty" asm radio86rk.asm -o rom.bin
        head --bytes 1024 /dev/zero >font.bin
        shows 'МИР!' radio86rk --rom rom.bin --font font.bin
        ;;
    vdm1)
        "$glasstty" asm vdm1.asm -o rom.bin
        shows 'VDM-1 HELLO' vdm1 --rom rom.bin -c 'type HELLO'
        ;;
    sdk85)
        "$glasstty" asm sdk85.asm -o rom.bin
        shows OK sdk85 --rom rom.bin -c 'expect OK'
        ;;
    *) fail "there is no check for the machine $1" ;;
    esac
}

# try_machines COMMAND ORIGIN: tries every machine that COMMAND lists, and leaves files in the working folder.
try_machines() {
    local glasstty=$1 machine machines
    cp "$checkout"/tests/cli/{ap32,radio86rk,sdk85,vdm1}.asm .
    machines=$("$glasstty" machines | cut -d ' ' -f 1)
    [[ $machines ]] || fail "$glasstty lists no machines"
    for machine in $machines; do
        try_machine "$machine"
    done
    echo "$("$glasstty" --version), $2, ran ${machines//$'\n'/ }"
}
