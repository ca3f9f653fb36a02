; A monitor for the Sol-20: 2 KB of 8080 code at C000.
;
; It keeps the interface that programs written for SOLOS rely on, and
; needs no memory but the Sol's own. docs/machines/sol20-monitor.md is its manual.
;
; The build joins this folder's files in the order of their names. Some
; programs call into the middle of the screen driver, so ten routines have
; fixed addresses. An ASSERT pins each, and short routines are packed into
; the spaces between them.

; ---- Ports -----------------------------------------------------------

SERIAL_STATUS   EQU     0F8H
SERIAL_FULL     EQU     40H     ;   high when a byte has arrived
SERIAL_EMPTY    EQU     80H     ;   high when a byte may be sent
SERIAL_DATA     EQU     0F9H
STATUS          EQU     0FAH
KEY_IDLE        EQU     01H     ;   low when a key is waiting
PARALLEL_IDLE   EQU     02H     ;   low when a byte is waiting
PARALLEL_BUSY   EQU     04H     ;   low when the device can take a byte
TAPE_FAULT      EQU     18H     ;   high after a framing error or overrun
TAPE_FULL       EQU     40H     ;   high when a byte has arrived
TAPE_EMPTY      EQU     80H     ;   high when a byte may be sent
TAPE_CONTROL    EQU     0FAH
DECK_1          EQU     80H     ;   runs that motor; deck 2 is the next bit
SLOW_TAPE       EQU     20H     ;   300 baud
TAPE_DATA       EQU     0FBH
KEY_DATA        EQU     0FCH
PARALLEL_DATA   EQU     0FDH
SCROLL          EQU     0FEH    ; the row of memory shown at the top

; ---- Memory ----------------------------------------------------------

ROM             EQU     0C000H
ROM_SIZE        EQU     800H

; Programs read and write these, so none may move.
SYSTEM_RAM      EQU     0C800H
USER_INPUT      EQU     0C800H  ; the routines behind pseudo port 3,
USER_OUTPUT     EQU     0C802H  ;   or 0 for none
INPUT_PORT      EQU     0C806H
OUTPUT_PORT     EQU     0C807H
COLUMN          EQU     0C808H
ROW             EQU     0C809H  ; counted from the top of the picture
TOP_ROW         EQU     0C80AH  ; a copy of SCROLL, which cannot be read
DELAY           EQU     0C80BH  ; slows the screen driver
ESCAPE          EQU     0C80CH  ; 0, FF after ESC, then the second byte
TAPE_SPEED      EQU     0C80DH  ; 0 or SLOW_TAPE
NUL_COUNT       EQU     0C810H  ; padding after a new line
IGNORE_CHECKS   EQU     0C811H  ; FF accepts any check byte
HEADER          EQU     0C81CH  ; the last one read, or the one SAVE writes
WANTED          EQU     0C82CH  ; the name that GET looks for
CUSTOM          EQU     0C83CH  ; the user's commands, laid out as COMMANDS
CUSTOM_COUNT    EQU     6
UNIT            EQU     0C854H  ; the motor bit of the deck in use
FILE_1          EQU     0C855H  ; the states of the byte-mode files
FILE_2          EQU     0C85CH
BUFFER_1        EQU     0C863H  ; and their 256-byte buffers
BUFFER_2        EQU     0C963H
STACK           EQU     0CBFFH

VIDEO           EQU     0CC00H
COLUMNS         EQU     64
ROWS            EQU     16
CURSOR          EQU     80H     ; this bit of a cell inverts it

; ---- A record's header -----------------------------------------------

NAME_LENGTH     EQU     5       ; the name comes first, and then a 00
TYPE            EQU     6       ; bit 7 is set if it is not a program
SIZE            EQU     7
LOAD_AT         EQU     9
START_AT        EQU     11
HEADER_LENGTH   EQU     16

; ---- Characters ------------------------------------------------------

GO_LEFT         EQU     01H
LF              EQU     0AH
GO_CLEAR        EQU     0BH
CR              EQU     0DH
GO_HOME         EQU     0EH
GO_RIGHT        EQU     13H
GO_UP           EQU     17H
GO_DOWN         EQU     1AH
ESC             EQU     1BH
BACKSPACE       EQU     '_'
DEL             EQU     7FH
MODE            EQU     80H     ; the editing keys send their code plus 80

ESC_POSITION    EQU     3       ; second bytes of escape sequences
ESC_ADDRESS     EQU     4
ESC_LITERAL     EQU     7
ESC_LAST        EQU     9
