; Firmware for the DEC VT100: 8080 code for the four 2 KB sockets at 0000.
;
; It does what the VT100 User Guide describes, on the real board, with or
; without the Advanced Video Option (AVO). docs/machines/vt100-firmware.md is its
; manual. The build joins this folder's files in the order of their names,
; and puts each chip's sum in the last four bytes.
;
; Interrupts only queue input and relink the picture. All else is done by
; the main loop, or by SERVICE, which everything that waits must call.
; A routine may change any register unless it says otherwise.

; ---- Ports -----------------------------------------------------------

UART_DATA       EQU     00H
UART_CONTROL    EQU     01H
UART_ON         EQU     05H     ;   command: transmit and receive
UART_DTR        EQU     02H
UART_BREAK      EQU     08H
UART_FORGIVE    EQU     10H     ;   clears the error flags
UART_RTS        EQU     20H
UART_RESET      EQU     40H
UART_ROOM       EQU     01H     ;   status: a byte may be written
UART_FULL       EQU     02H
UART_ERRORS     EQU     38H
UART_DSR        EQU     80H
BAUD            EQU     02H
MODEM           EQU     22H     ; low when asserted:
MODEM_CTS       EQU     80H
MODEM_SPEED     EQU     40H
MODEM_RING      EQU     20H
MODEM_CARRIER   EQU     10H
FLAGS           EQU     42H     ; bit 7 keyboard has room, 6 NVR clock, 5 NVR data
HAS_STP         EQU     08H
NO_GRAPHICS     EQU     04H
NO_AVO          EQU     02H
BRIGHTNESS      EQU     42H
DIMMEST         EQU     1FH
NVR             EQU     62H     ; bit 0 is data; bit 4 lets the receiver interrupt
NVR_DATA_IN     EQU     30H
NVR_ADDRESS     EQU     32H
NVR_DATA_OUT    EQU     35H
NVR_WRITE       EQU     39H
NVR_ERASE       EQU     3BH
NVR_READ        EQU     3DH
NVR_STANDBY     EQU     3FH
SPEED_SELECT    EQU     20H     ;   a modem line, low when asserted
KEYBOARD        EQU     82H
SPEAKER         EQU     80H
START_SCAN      EQU     40H
LOCAL_LAMP      EQU     20H
LOCKED_LAMP     EQU     10H
DC012           EQU     0A2H
LATCH_HIGH      EQU     04H     ;   00-03 and 04-07 load the scroll latch
TOGGLE_BLINK    EQU     08H
END_INTERRUPT   EQU     09H
REVERSE_FIELD   EQU     0AH     ;   one more turns it off
BIT_7_UNDERLINE EQU     0CH     ;   one more makes it reverse
DC011           EQU     0C2H
SET_132         EQU     10H     ;   00 is 80 columns; both turn interlace on
SET_60_HZ       EQU     20H     ;   30H is 50 Hz; both turn it off

; ---- Characters ------------------------------------------------------

ENQ             EQU     05H
BEL             EQU     07H
BS              EQU     08H
HT              EQU     09H
LF              EQU     0AH
VT              EQU     0BH
FF              EQU     0CH
CR              EQU     0DH
SO              EQU     0EH
SI              EQU     0FH
XON             EQU     11H
XOFF            EQU     13H
CAN             EQU     18H
SUBSTITUTE      EQU     1AH
ESC             EQU     1BH
DEL             EQU     7FH

; ---- The picture -----------------------------------------------------

; A row is its cells, END_OF_ROW, and a link to the next: the bits below
; with A11-A8, then A7-A0. A wide row ends half way.
END_OF_ROW      EQU     7FH
IN_REGION       EQU     80H
SIZE_BITS       EQU     60H
NORMAL          EQU     60H
WIDE            EQU     40H
TOP_HALF        EQU     20H
BOTTOM_HALF     EQU     00H
IN_RAM          EQU     10H
TO_LINK         EQU     (NORMAL + IN_RAM) * 100H - 2000H ; added to an address

DIAMOND         EQU     01H     ; the font has the special graphics at 00-1F
CHECKERBOARD    EQU     02H
POUND           EQU     1EH
REVERSED        EQU     80H

; The AVO has four more bits for each cell, 1000H higher. They are active low.
ATTRIBUTE_PAGE  EQU     10H
PLAIN           EQU     0FFH
BLINKING        EQU     01H
UNDERLINED      EQU     02H
BOLD            EQU     04H
OTHER_FONT      EQU     08H

; ---- Memory that a reset keeps ---------------------------------------

CHIP_SIZE       EQU     800H
CHIP_SUMS       EQU     4 * CHIP_SIZE - 4
RAM             EQU     2000H
AVO_RAM         EQU     2C00H
ATTRIBUTE_RAM   EQU     3000H
RAM_END         EQU     4000H

; Empty rows: two come before the picture, or five at 50 Hz, and one after.
FIRST_FILL      EQU     RAM
LAST_FILL       EQU     FIRST_FILL + 3
EMPTY_ROW       EQU     LAST_FILL + 3           ; links to itself
MORE_FILL       EQU     EMPTY_ROW + 3

INPUT_IN        EQU     MORE_FILL + 9           ; low byte of the next free place
INPUT_OUT       EQU     INPUT_IN + 1
INPUT_COUNT     EQU     INPUT_OUT + 1
TESTS           EQU     INPUT_COUNT + 1         ; what DECTST asked for:
TEST_BOARD      EQU     01H
TEST_DATA       EQU     02H
TEST_MODEM      EQU     04H
TEST_FOR_EVER   EQU     08H
FAULTS          EQU     TESTS + 1
AVO_FAULT       EQU     01H
NVR_FAULT       EQU     02H
KEYBOARD_FAULT  EQU     04H
DATA_FAULT      EQU     08H
MODEM_FAULT     EQU     10H
STACK           EQU     2080H
INPUT           EQU     2080H                   ; a ring, to the end of the page
INPUT_SIZE      EQU     80H
INPUT_HIGH      EQU     64                      ; XOFF at this many
INPUT_LOW       EQU     16                      ; and XON at this many

; ---- Settings, as the NVR holds them ---------------------------------

SETTINGS        EQU     2100H
ANSWERBACK      EQU     SETTINGS                ; between two delimiters
ANSWERBACK_SIZE EQU     20
TABS            EQU     SETTINGS + 22           ; a bit a column, bit 7 first
TABS_SIZE       EQU     17
COLUMNS_132     EQU     SETTINGS + 39
DIMNESS         EQU     SETTINGS + 40
UART_MODE       EQU     SETTINGS + 41
LOCAL           EQU     SETTINGS + 42           ; LOCAL_LAMP or 0
SWITCHES_1      EQU     SETTINGS + 43
SMOOTH          EQU     80H
AUTO_REPEAT     EQU     40H
LIGHT_SCREEN    EQU     20H
BLOCK_CURSOR    EQU     10H
SWITCHES_2      EQU     SETTINGS + 44
MARGIN_BELL     EQU     80H
KEY_CLICK       EQU     40H
ANSI            EQU     20H
AUTO_XOFF       EQU     10H
SWITCHES_3      EQU     SETTINGS + 45
BRITISH         EQU     80H
AUTO_WRAP       EQU     40H
NEW_LINE        EQU     20H
INTERLACE       EQU     10H
SWITCHES_4      EQU     SETTINGS + 46
EVEN_PARITY     EQU     80H
PARITY          EQU     40H
EIGHT_BITS      EQU     20H
POWER_50_HZ     EQU     10H
SWITCHES_5      EQU     SETTINGS + 47           ; for an STP option
TRANSMIT_SPEED  EQU     SETTINGS + 48           ; in bits 7-4
RECEIVE_SPEED   EQU     SETTINGS + 49
CHECKSUM        EQU     SETTINGS + 50
SETTINGS_SIZE   EQU     51

; ---- Variables, which a reset clears ---------------------------------

ATTENTION       EQU     SETTINGS + SETTINGS_SIZE ; SERVICE has work
FRAMES          EQU     ATTENTION + 1
FRAMES_SEEN     EQU     FRAMES + 1
MODES           EQU     FRAMES_SEEN + 1         ; those that are not settings:
CURSOR_KEYS     EQU     01H
KEYPAD          EQU     02H
UNASKED_REPORTS EQU     04H

; The picture. A row's entry is a link to it, without IN_REGION.
ROWS            EQU     MODES + 1
SPARE           EQU     ROWS + 2 * 24           ; the row to scroll in next
STALE           EQU     SPARE + 2               ; the links are not as ROWS says
OVERLAY         EQU     STALE + 1               ; a link to show instead, or 0
GLIDE_LEFT      EQU     OVERLAY + 2             ; frames of smooth scroll to come
GLIDE_STEP      EQU     GLIDE_LEFT + 1          ; 1 for up, 9 for down
GLIDE_SCAN      EQU     GLIDE_STEP + 1
WIDTH           EQU     GLIDE_SCAN + 1
LAST_ROW        EQU     WIDTH + 1
TOP             EQU     LAST_ROW + 1            ; rows and columns count from 0
BOTTOM          EQU     TOP + 1
TIMING          EQU     BOTTOM + 1              ; what the DC011 was last told
BLINK_TIMER     EQU     TIMING + 1

; The cursor. DECSC copies from COLUMN to SHIFT.
COLUMN          EQU     BLINK_TIMER + 1
ROW             EQU     COLUMN + 1
ORIGIN_MODE     EQU     ROW + 1
CELL_BIT        EQU     ORIGIN_MODE + 1         ; REVERSED or 0
RENDITION       EQU     CELL_BIT + 1            ; the AVO's bits, active high
G0              EQU     RENDITION + 1
G1              EQU     G0 + 1
UK_SET          EQU     80H                     ;   0 is ASCII; OTHER_FONT may be added
GRAPHICS_SET    EQU     40H
SHIFT           EQU     G1 + 1                  ; 0 for G0, 1 for G1
CURSOR_SIZE     EQU     SHIFT + 1 - COLUMN
SAVED_CURSOR    EQU     SHIFT + 1
ACTIVE_SET      EQU     SAVED_CURSOR + CURSOR_SIZE
ATTRIBUTES      EQU     ACTIVE_SET + 1          ; as they are stored
ROW_AT          EQU     ATTRIBUTES + 1
LAST_COLUMN     EQU     ROW_AT + 2              ; of the cursor's row
WRAP_DUE        EQU     LAST_COLUMN + 1
BELL_COLUMN     EQU     WRAP_DUE + 1            ; 0 unless a key has armed the margin bell
MARK_AT         EQU     BELL_COLUMN + 1         ; the byte that shows the cursor
MARK_BITS       EQU     MARK_AT + 2             ; what is flipped there, or 0
MARK_TIMER      EQU     MARK_BITS + 1

; Control sequences
STATE           EQU     MARK_TIMER + 1          ; the routine for the next printable
INTERMEDIATE    EQU     STATE + 2               ; or a private marker; 0 for none
LAST_PARAMETER  EQU     INTERMEDIATE + 1        ; low byte of its address
PARAMETERS      EQU     LAST_PARAMETER + 1
PARAMETERS_SIZE EQU     16

; The line
OUTPUT          EQU     PARAMETERS + PARAMETERS_SIZE
OUTPUT_SIZE     EQU     32
OUTPUT_OUT      EQU     OUTPUT + OUTPUT_SIZE    ; an index
OUTPUT_COUNT    EQU     OUTPUT_OUT + 1
SILENCED        EQU     OUTPUT_COUNT + 1        ; the host has sent XOFF
HOLDS           EQU     SILENCED + 1            ; why the host should wait:
HOLD_FULL       EQU     01H
HOLD_USER       EQU     02H
HOLD_BUSY       EQU     04H
HOST_TOLD       EQU     HOLDS + 1               ; XON or XOFF
UART_COMMAND    EQU     HOST_TOLD + 1
BREAK_TIMER     EQU     UART_COMMAND + 1

; The keyboard
LAMPS           EQU     BREAK_TIMER + 1
REQUESTS        EQU     LAMPS + 1               ; START_SCAN and SPEAKER, to send once
BELL_TIMER      EQU     REQUESTS + 1
MOST_KEYS       EQU     3
SCAN_DONE       EQU     BELL_TIMER + 1
MODIFIERS       EQU     SCAN_DONE + 1
CONTROL_DOWN    EQU     01H
SHIFT_DOWN      EQU     02H
CAPS_DOWN       EQU     04H
KEY_COUNT       EQU     MODIFIERS + 1
KEYS            EQU     KEY_COUNT + 1           ; addresses; no key has 0
OLD_KEYS        EQU     KEYS + MOST_KEYS
REPEAT_KEY      EQU     OLD_KEYS + MOST_KEYS
REPEAT_TIMER    EQU     REPEAT_KEY + 1

; SET-UP has rows of its own, and borrows the spare one for its cursor.
IN_SETUP        EQU     REPEAT_TIMER + 1
SETUP_KEY       EQU     IN_SETUP + 1            ; NO_KEY until one is typed
SETUP_SHIFT     EQU     SETUP_KEY + 1
SETUP_PAGE      EQU     SETUP_SHIFT + 1         ; 'A' or 'B'
SETUP_COLUMN    EQU     SETUP_PAGE + 1
SETUP_ROWS      EQU     SETUP_COLUMN + 1
TITLE_SIZE      EQU     8
HINT_SIZE       EQU     20
SETUP_GAP       EQU     19
STATUS_ROW      EQU     SETUP_ROWS + 2 * (TITLE_SIZE + 3) + HINT_SIZE + 3 + 3 * SETUP_GAP
        ASSERT  HIGH SETUP_ROWS EQ HIGH SETTINGS

; 24 rows and the spare; without the AVO, only 14 and the spare of 132 columns.
SCREEN          EQU     STATUS_ROW + 132 + 3
        ASSERT  SCREEN + 25 * (132 + 3) LE ATTRIBUTE_RAM
        ASSERT  SCREEN + 25 * (80 + 3) LE AVO_RAM
        ASSERT  SCREEN + 15 * (132 + 3) LE AVO_RAM
