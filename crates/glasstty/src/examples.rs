//! The examples that end each `--help`. The tests run them.

pub const OVERVIEW: &str = r"Examples:
  glasstty                                  # a Sol-20 at its prompt
  glasstty game.cas                         # load a tape and start it
  glasstty --rom solos.bin --font 6574.bin  # with period ROMs
  glasstty machines                         # what else there is
  glasstty bell --serial exec:sh            # a shell on a period terminal
  glasstty cputest 8080EXM.COM              # run a CPU suite
  glasstty help run                         # more examples";

pub const RUN: &str = r"Examples:
  glasstty run -c 'expect >' -c 'type XEQ SNAKE\r'  # a game from the built-in tape
  glasstty run --tape game.cas:ro --set ram=8K      # a protected tape, and a switch
  glasstty run --load hello.hex --debug             # start in the debugger
  glasstty run bell --serial /dev/ttyUSB0 --set baud=1200
  glasstty run radio86rk --rom monitor.bin --font font.bin
  glasstty run --headless -c 'type DU C000 C00F\r' -c 'wait 1s' -c screen";

pub const MACHINES: &str = "Examples:
  glasstty machines        # list them
  glasstty machines sol20  # its map, parts, ROM slots, switches and keys";

pub const TAPE: &str = "Examples:
  glasstty tape new mine.cas
  glasstty tape list game.cas
  glasstty tape convert game.cas game.wav  # to play to a real Sol
  glasstty tape extract game.cas programs";

pub const DISK: &str = "Examples:
  glasstty disk new work.nsi
  glasstty disk new small.nsi --density single";

pub const CPUTEST: &str = "Examples:
  glasstty cputest 8080PRE.COM 8080EXM.COM
  glasstty cputest --cpu 8085 TST8080.COM";

pub const ASM: &str = "Examples:
  glasstty asm hello.asm -o hello.hex  # Intel HEX, for --load
  glasstty asm hello.asm -o hello.bin
  glasstty asm --dialect cpm hello.asm -o hello.com --listing hello.prn";

pub const DISASM: &str = "Examples:
  glasstty disasm solos.bin@C000
  glasstty disasm --cpu 8085 hello.hex";

pub const ROMS: &str = "Examples:
  glasstty roms            # list the known dumps
  glasstty roms solos.bin  # which one is this?
  glasstty roms .          # search this folder and those below";

pub const COMPLETIONS: &str = "Add one line to the shell's start-up file:
  ~/.bashrc                   eval \"$(glasstty completions bash)\"
  ~/.zshrc, after compinit    eval \"$(glasstty completions zsh)\"
  ~/.config/fish/config.fish  glasstty completions fish | source
  ~/.config/elvish/rc.elv     eval (glasstty completions elvish | slurp)
  $PROFILE                    glasstty completions powershell | Out-String | Invoke-Expression";
