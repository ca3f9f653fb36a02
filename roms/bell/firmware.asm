; Terminal firmware for the John Bell CRT controller: 8085 code for a 2716.
;
; Define MATRIX as 0 for a strobed ASCII keyboard, or as 1 for an 8 x 8
; matrix. docs/machines/bell-firmware.md is the manual.
;
; The board has no DMA controller, so a third of the CPU's time goes into
; feeding the 8275. At 9600 baud that leaves about 2,000 T for each byte,
; and RAM has no room for a backlog. Three ideas keep every byte cheaper
; than that:
;
;   - The screen is a ring of rows, so scrolling moves only its top.
;   - One store erases a row: End of Row in its first cell hides the rest.
;   - Only the cursor's row must hold real cells, so no byte has to fill
;     more than one row with spaces.
;
; B is the cursor's row and C its column, throughout. A routine may change
; any other register unless it says otherwise. T is one CPU clock.

; ---- The board -------------------------------------------------------

USART_DATA      EQU     2000H   ; 8251
USART_CONTROL   EQU     2001H
USART_STATUS    EQU     2001H
TX_READY        EQU     01H
RX_READY        EQU     02H

PORT_A          EQU     4000H   ; 8255
PORT_B          EQU     4001H
PORT_C          EQU     4002H
BAUD_SWITCHES   EQU     07H
RETRACE         EQU     08H     ;   the 8275's VRTC
CAPS_OFF        EQU     10H
SHIFT_UP        EQU     20H
CONTROL_UP      EQU     40H
LOCAL           EQU     80H
PPI_CONTROL     EQU     4003H

; The 2 KB of RAM appear four times. Add one of these to an address, and:
TO_CRTC         EQU     0800H   ; a read also writes the byte to an 8275 register
TO_ROW_BUFFER   EQU     1000H   ; a read also hands the byte to the 8275 as DMA
TO_TIMER        EQU     1800H   ; a write also goes to an 8253 register

CRTC_RESET      EQU     00H     ; 8275 commands
CRTC_START      EQU     23H     ;   in bursts of 8, with no gap
CRTC_CURSOR     EQU     80H
CRTC_PRESET     EQU     0E0H
END_OF_ROW      EQU     0F0H    ; the first of the 8275's special codes

; ---- Memory ----------------------------------------------------------

COLUMNS         EQU     80
ROWS            EQU     25
SCREEN          EQU     6000H
SCREEN_END      EQU     SCREEN + ROWS*COLUMNS
QUEUE_SIZE      EQU     8

        ORG     SCREEN_END      ; 48 bytes are left
QUEUE:          DS      QUEUE_SIZE      ; a ring of bytes waiting to be shown
MAILBOX:        DS      4       ; bytes on their way to the 8275 or the 8253
QUEUE_IN:       DS      1       ; low byte of the next free place
QUEUE_OUT:      DS      1       ; low byte of the oldest byte's place
TOP:            DS      1       ; the row of memory shown first, 0 to 24
NEXT_ROW:       DS      2       ; where the 8275's next row is, plus TO_ROW_BUFFER
SAVED_SP:       DS      2       ; SP, while it serves as a pointer
NEW_FRAME:      DS      1       ; not 0 when the chores are due
BAUD:           DS      1       ; the switches as the 8253 was last set
KEY:            DS      1       ; the key that is down, or TAKEN
KEY_WIRES:      DS      2       ; matrix: its scan pattern, then its return bit
STACK           EQU     6800H

        ASSERT  QUEUE MOD (2*QUEUE_SIZE) EQ 0
        ASSERT  MAILBOX MOD 4 EQ 0      ; A1 and A0 pick the chip's register
        ASSERT  STACK - $ GE 12 + 8     ; the deepest call, and REFRESH on top

TAKEN           EQU     0FFH

; ---- Codes -----------------------------------------------------------

BS              EQU     08H
TAB             EQU     09H
LF              EQU     0AH
FF              EQU     0CH
CR              EQU     0DH
ESC             EQU     1BH
DEL             EQU     7FH

POP_H           EQU     0E1H    ; opcodes, for two long runs
PUSH_D          EQU     0D5H

; ======================================================================
; Refresh
; ======================================================================

        ORG     0
        JMP     START

; RST 6.5: the 8275 wants a row, and must have it within 1,934 T. With SP
; in the row buffer's window, each POP delivers two cells in 10 T.
;
; Only the top row is asked for during vertical retrace. Looking for that,
; rather than counting rows, means that the picture can never stay slipped.

        ORG     34H
REFRESH:
        PUSH    PSW
        PUSH    H
        LDA     PORT_C
        ANI     RETRACE
        CNZ     BEGIN_FRAME
        LXI     H,0
        DAD     SP
        SHLD    SAVED_SP
        LHLD    NEXT_ROW
        SPHL
POPS:   DB      POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H
        DB      POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H
        DB      POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H
        DB      POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H
        DB      POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H, POP_H
        ASSERT  $ - POPS EQ COLUMNS/2
        LXI     H,-(SCREEN_END + TO_ROW_BUFFER)
        DAD     SP              ; carry if that was the last row of memory
        LXI     H,SCREEN + TO_ROW_BUFFER
        JC      REFRESHED
        LXI     H,0
        DAD     SP
REFRESHED:
        SHLD    NEXT_ROW
        LHLD    SAVED_SP
        SPHL
        CALL    RECEIVE
        POP     H
        POP     PSW
        EI
        RET

; Points NEXT_ROW at the top row, and calls for the chores. Keeps DE.

BEGIN_FRAME:
        MVI     A,1
        STA     NEW_FRAME
        LDA     TOP
        ADD     A
        ADI     LOW ROW_STARTS
        MOV     L,A
        MVI     H,HIGH ROW_STARTS
        MOV     A,M
        STA     NEXT_ROW
        INX     H
        MOV     A,M
        ADI     HIGH TO_ROW_BUFFER
        STA     NEXT_ROW + 1
        RET

; ======================================================================
; The queue
; ======================================================================

; The 8251 holds a byte for 3,200 T at 9600 baud. REFRESH looks at it once
; a row, but rests for 5,800 T around each retrace. So the main program
; calls POLL too, after at most 2,000 T of its own work. Keeps DE.

POLL:   DI
        CALL    RECEIVE
        EI
        RET

; Queues the 8251's byte, if it has one and there is room. Interrupts must
; be off. Keeps DE.

RECEIVE:
        LDA     USART_STATUS
        ANI     RX_READY
        RZ
        LHLD    QUEUE_IN        ; and QUEUE_OUT, in H
        MOV     A,L
        INR     A
        ANI     NOT QUEUE_SIZE  ; past the end is the start
        CMP     H
        RZ
        STA     QUEUE_IN
        MVI     H,HIGH QUEUE
        LDA     USART_DATA
        ANI     7FH
        MOV     M,A
        LDA     PORT_C
        ANI     LOCAL
        RZ
        MOV     A,L             ; in local mode the byte is thrown away
        STA     QUEUE_IN
        RET

; Waits for the next byte to show, and returns it in A. The chores get
; their turn here even when bytes never stop coming.

NEXT_BYTE:
        CALL    POLL
        LDA     NEW_FRAME
        ORA     A
        CNZ     CHORES
        LHLD    QUEUE_IN        ; and QUEUE_OUT, in H
        MOV     A,H
        CMP     L
        JZ      NEXT_BYTE
        MOV     L,A
        MVI     H,HIGH QUEUE
        INR     A
        ANI     NOT QUEUE_SIZE
        STA     QUEUE_OUT
        MOV     A,M
        RET

; ======================================================================
; Start-up and the main loop
; ======================================================================

START:  LXI     SP,STACK
        MVI     A,PPI_MODE
        STA     PPI_CONTROL

; End of Row does not hide End of Screen or Stop DMA, so whatever RAM woke
; up with has to go.

        LXI     H,SCREEN
        LXI     B,ROWS*COLUMNS
WIPE:   MVI     M,' '
        INX     H
        DCX     B
        MOV     A,B
        ORA     C
        JNZ     WIPE

        LXI     H,USART_SETUP
SET_USART:                      ; a loop is slow enough for its recovery time
        MOV     A,M
        STA     USART_CONTROL
        INX     H
        MOV     A,L
        CPI     LOW USART_SETUP_END
        JNZ     SET_USART
        LDA     USART_DATA      ; drop whatever it woke up with

        MVI     A,32H           ; counter 0, a one-shot, is the horizontal drive
        STA     MAILBOX + TO_TIMER + 3
        LXI     H,MAILBOX + TO_TIMER
        MVI     M,50            ; character clocks
        MVI     M,0

        MVI     A,LOW QUEUE
        STA     QUEUE_IN
        STA     QUEUE_OUT
        MVI     A,TAKEN
        STA     KEY
        STA     BAUD            ; like no setting of the switches
        LXI     H,0
        SHLD    KEY_WIRES
        XRA     A
        STA     TOP
        CALL    HOME
        CALL    BEGIN_FRAME
        CALL    FOLLOW_BAUD

        MVI     A,CRTC_RESET
        CALL    CRTC_COMMAND
        MVI     A,COLUMNS - 1
        CALL    CRTC_PARAMETER
        MVI     A,40H + ROWS - 1        ; and 2 rows of retrace
        CALL    CRTC_PARAMETER
        MVI     A,89H           ; underline on line 8 of 10
        CALL    CRTC_PARAMETER
        MVI     A,0DAH          ; offset line counter, visible attributes,
        CALL    CRTC_PARAMETER  ;   blinking underline, 22 clocks of retrace
        CALL    SHOW_CURSOR
        MVI     A,CRTC_PRESET
        CALL    CRTC_COMMAND
        MVI     A,CRTC_START
        CALL    CRTC_COMMAND
        MVI     A,1DH           ; unmask RST 6.5 alone
        SIM
        EI

MAIN:   CALL    FIND_ROW
        MOV     A,M
        SUI     END_OF_ROW
        CZ      FILL_ROW        ; an erased row gets its spaces, from column 0
        CALL    NEXT_BYTE
        CALL    OBEY
        JMP     MAIN

USART_SETUP:
        DB      0, 0, 0, 40H    ; reset, whatever it was waiting for
        DB      0EEH            ; 8 bits, no parity, 2 stop bits, clock / 16
        DB      37H             ; transmit, receive, DTR, RTS; clear errors
USART_SETUP_END:

; Send A to the 8275.

CRTC_COMMAND:
        STA     MAILBOX + 1
        LDA     MAILBOX + 1 + TO_CRTC
        RET

CRTC_PARAMETER:
        STA     MAILBOX
        LDA     MAILBOX + TO_CRTC
        RET

; ======================================================================
; What each byte does
; ======================================================================

OBEY:   CPI     ' '
        JNC     PRINT
        CPI     FF
        JZ      FORM_FEED
        CPI     LF
        JZ      LINE_FEED
        CPI     CR
        JZ      RETURN
        CPI     BS
        JZ      LEFT
        CPI     ESC
        RNZ

        CALL    NEXT_BYTE
        CPI     '='
        JZ      ADDRESS
        ANI     5FH             ; either case will do
        CPI     'J'
        JZ      ERASE_ONWARD
        CPI     'K'
        JZ      ERASE_ROW
        CPI     'E'
        JZ      ERASE_ALL
        CPI     'H'
        JZ      HOME
        CPI     'A'
        JZ      UP
        CPI     'B'
        JZ      DOWN
        CPI     'C'
        JZ      RIGHT
        CPI     'D'
        JZ      LEFT
        RET

; Codes above 7F come only from the keyboard, in local mode. The 8275's
; attributes are let through; its special codes would upset the refresh.

PRINT:  CPI     END_OF_ROW
        RNC
        MOV     E,A
        CALL    FIND_ROW
        MOV     A,E
        MOV     E,C
        MVI     D,0
        DAD     D
        MOV     M,A
        INR     C
        MOV     A,C
        CPI     COLUMNS
        RC
        MVI     C,0             ; the last column wraps at once

LINE_FEED:
        MOV     A,B
        CPI     ROWS - 1
        JZ      SCROLL
        INR     B
ERASE_ROW:
        CALL    FIND_ROW
        MVI     M,END_OF_ROW
        RET

SCROLL: XRA     A               ; the top row comes round as the bottom one
        CALL    FIND_ROW_A
        MVI     M,END_OF_ROW
        LDA     TOP
        INR     A
        CPI     ROWS
        JC      SCROLLED
        XRA     A
SCROLLED:
        STA     TOP
        RET

FORM_FEED:
        CALL    ERASE_ALL
HOME:   MVI     B,0
RETURN: MVI     C,0
        RET

LEFT:   MOV     A,B
        ORA     C
        RZ
        DCR     C
        RP
        MVI     C,COLUMNS - 1
UP:     DCR     B
        RP
        INR     B
        RET

RIGHT:  INR     C
        MOV     A,C
        CPI     COLUMNS
        RC
        MVI     C,0
DOWN:   MOV     A,B
        CPI     ROWS - 1
        RZ
        INR     B
        RET

; ESC = row column. The cursor moves only when both have come.

ADDRESS:
        CALL    NEXT_BYTE
        MVI     E,ROWS - 1
        CALL    COORDINATE
        PUSH    PSW
        CALL    NEXT_BYTE
        MVI     E,COLUMNS - 1
        CALL    COORDINATE
        MOV     C,A
        POP     PSW
        MOV     B,A
        RET

; Turns A, which counts from a space, into a number clamped to 0..E.

COORDINATE:
        SUI     ' '
        JNC     NOT_NEGATIVE
        XRA     A
NOT_NEGATIVE:
        CMP     E
        RC
        MOV     A,E
        RET

; ======================================================================
; Rows
; ======================================================================

; Return in HL the first cell of the cursor's row, or of row A of the
; picture. Keep DE.

FIND_ROW:
        MOV     A,B
FIND_ROW_A:
        LXI     H,TOP
        ADD     M
        CPI     ROWS
        JC      IN_RING
        SUI     ROWS
IN_RING:
        ADD     A
        ADI     LOW ROW_STARTS
        MOV     L,A
        MVI     H,HIGH ROW_STARTS
        MOV     A,M
        INX     H
        MOV     H,M
        MOV     L,A
        RET

; A loop would be too slow for a stream of form feeds.

ERASE_ALL:
        MVI     A,END_OF_ROW
        STA     SCREEN +  0*COLUMNS
        STA     SCREEN +  1*COLUMNS
        STA     SCREEN +  2*COLUMNS
        STA     SCREEN +  3*COLUMNS
        STA     SCREEN +  4*COLUMNS
        STA     SCREEN +  5*COLUMNS
        STA     SCREEN +  6*COLUMNS
        STA     SCREEN +  7*COLUMNS
        STA     SCREEN +  8*COLUMNS
        STA     SCREEN +  9*COLUMNS
        STA     SCREEN + 10*COLUMNS
        STA     SCREEN + 11*COLUMNS
        STA     SCREEN + 12*COLUMNS
        STA     SCREEN + 13*COLUMNS
        STA     SCREEN + 14*COLUMNS
        STA     SCREEN + 15*COLUMNS
        STA     SCREEN + 16*COLUMNS
        STA     SCREEN + 17*COLUMNS
        STA     SCREEN + 18*COLUMNS
        STA     SCREEN + 19*COLUMNS
        STA     SCREEN + 20*COLUMNS
        STA     SCREEN + 21*COLUMNS
        STA     SCREEN + 22*COLUMNS
        STA     SCREEN + 23*COLUMNS
        STA     SCREEN + 24*COLUMNS
        RET

; Erases from the cursor to the end of the screen. This alone takes longer
; than a byte's share of time, but the ESC before it took almost none.

ERASE_ONWARD:
        CALL    FIND_ROW
        MOV     A,C
        CALL    FILL_ROW
        CALL    POLL
        CALL    FIND_ROW
        MVI     A,ROWS - 1
        SUB     B
        RZ
        PUSH    B
        MOV     B,A             ; rows below the cursor
        LXI     D,COLUMNS
ERASE_NEXT:
        DAD     D
        MOV     A,L
        CPI     LOW SCREEN_END
        CZ      WRAP
        MVI     M,END_OF_ROW
        DCR     B
        JNZ     ERASE_NEXT
        POP     B
        JMP     POLL

WRAP:   MOV     A,H
        CPI     HIGH SCREEN_END
        RNZ
        LXI     H,SCREEN
        RET

; Fills the row at HL with spaces from column A on, by pushing them from
; the right. Interrupts are off for under 600 T, which REFRESH can spare.

FILL_ROW:
        XCHG
        MOV     L,A
        MVI     H,0
        DAD     D               ; clears carry
        PUSH    H
        INR     A
        RAR                     ; pushes to skip
        ADI     LOW PUSHES
        DI
        LXI     H,0
        DAD     SP
        SHLD    SAVED_SP
        LXI     H,COLUMNS
        DAD     D
        SPHL
        MOV     L,A
        MVI     H,HIGH PUSHES
        LXI     D,'  '
        PCHL

        ORG     ($ + 0FFH) AND 0FF00H   ; the run and the tables share a page
PUSHES: DB      PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D
        DB      PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D
        DB      PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D
        DB      PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D
        DB      PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D, PUSH_D
        ASSERT  $ - PUSHES EQ COLUMNS/2
        LHLD    SAVED_SP
        SPHL
        EI
        POP     H
        MOV     M,E             ; pairs leave out an odd first column
        RET

ROW_STARTS:
        DW      6000H, 6050H, 60A0H, 60F0H, 6140H
        DW      6190H, 61E0H, 6230H, 6280H, 62D0H
        DW      6320H, 6370H, 63C0H, 6410H, 6460H
        DW      64B0H, 6500H, 6550H, 65A0H, 65F0H
        DW      6640H, 6690H, 66E0H, 6730H, 6780H

; 96,000 / baud, for 110, 150, 300, 600, 1200, 2400, 4800 and 9600.

DIVISORS:
        DW      874, 640, 320, 160, 80, 40, 20, 10
        ASSERT  HIGH $ EQ HIGH PUSHES

; ======================================================================
; Chores, once a frame
; ======================================================================

CHORES: XRA     A
        STA     NEW_FRAME
        CALL    SHOW_CURSOR
        CALL    FOLLOW_BAUD
        CALL    SCAN_KEYBOARD
        CC      TAKE_KEY
        JMP     POLL

SHOW_CURSOR:
        MVI     A,CRTC_CURSOR
        CALL    CRTC_COMMAND
        MOV     A,C
        CALL    CRTC_PARAMETER
        MOV     A,B
        JMP     CRTC_PARAMETER

; Sets the 8253 only when the switches move, as that disturbs its output.

FOLLOW_BAUD:
        LDA     PORT_C
        ANI     BAUD_SWITCHES
        LXI     H,BAUD
        CMP     M
        RZ
        MOV     M,A
        ADD     A
        ADI     LOW DIVISORS
        MOV     L,A
        MVI     H,HIGH DIVISORS
        MVI     A,0B6H          ; counter 2, a square wave, clocks the 8251
        STA     MAILBOX + TO_TIMER + 3
        MOV     A,M
        STA     MAILBOX + TO_TIMER + 2
        INX     H
        MOV     A,M
        STA     MAILBOX + TO_TIMER + 2
        RET

; Sends the key whose code is in E, or in local mode shows it. While the
; transmitter is busy the key is left for the next frame.

TAKE_KEY:
        LDA     PORT_C
        MOV     D,A
        ANI     CAPS_OFF
        JNZ     CASE_SETTLED
        MOV     A,E
        SUI     'a'
        CPI     26
        JNC     CASE_SETTLED
        ADI     'A'
        MOV     E,A
CASE_SETTLED:
        MOV     A,D
        ANI     LOCAL
        JNZ     SHOW_KEY
        LDA     USART_STATUS
        ANI     TX_READY
        RZ
        MOV     A,E
        STA     USART_DATA
        JMP     KEY_TAKEN
SHOW_KEY:                       ; a key a frame cannot fill the queue
        DI
        LHLD    QUEUE_IN
        MVI     H,HIGH QUEUE
        MOV     M,E
        MOV     A,L
        INR     A
        ANI     NOT QUEUE_SIZE
        STA     QUEUE_IN
        EI
KEY_TAKEN:
        MVI     A,TAKEN
        STA     KEY
        RET

; Each keyboard has its own SCAN_KEYBOARD. It returns carry, and a code in
; E, if a key is down that has not been taken.

        IF      MATRIX EQ 0

; ======================================================================
; The ASCII keyboard: a code on port A, and a strobe on PB0
; ======================================================================

PPI_MODE        EQU     9BH     ; all inputs
STROBE          EQU     01H

; KEY starts as TAKEN, so the pulled-up strobe of an absent keyboard types
; nothing.

SCAN_KEYBOARD:
        LDA     PORT_B
        ANI     STROBE
        JNZ     STROBE_HIGH
        STA     KEY             ; ready for the next
        RET
STROBE_HIGH:
        LDA     KEY
        CPI     TAKEN
        RZ
        LDA     PORT_A
        MOV     E,A
        STC
        RET

        ELSE

; ======================================================================
; The matrix: port A pulls a scan line low, and port B reads the returns
; ======================================================================

PPI_MODE        EQU     8BH     ; port A is an output

; A key counts when it is still down a frame after it was found. No other
; is looked for until it rises, so overlapping keys come once each, in order.

SCAN_KEYBOARD:
        LHLD    KEY_WIRES
        MOV     A,L
        STA     PORT_A
        LDA     PORT_B
        CMA
        ANA     H
        JZ      FIND_KEY
        LDA     KEY
        CPI     TAKEN
        RZ

        MOV     E,A
        MVI     D,0
        LXI     H,PLAIN_KEYS
        LDA     PORT_C
        ANI     SHIFT_UP
        JNZ     LOOK_UP
        LXI     H,SHIFTED_KEYS
LOOK_UP:
        DAD     D
        MOV     A,M
        ORA     A
        RZ                      ; a key with no code
        MOV     E,A
        LDA     PORT_C
        ANI     CONTROL_UP
        STC
        RNZ
        MOV     A,E             ; control changes the codes from @ to ~
        CPI     '@'
        RC
        CPI     DEL
        STC
        RZ
        ANI     1FH
        MOV     E,A
        STC
        RET

; Notes the first key that is down, if any. Returns no carry.

FIND_KEY:
        LXI     H,00FEH         ; H = no return bit, L = the first scan line
        MOV     E,H             ; the key's number: return * 8 + scan
TRY_SCAN_LINE:
        MOV     A,L
        STA     PORT_A
        LDA     PORT_B
        XRI     0FFH
        JNZ     FIND_RETURN
        INR     E
        MOV     A,L
        RLC
        MOV     L,A
        JC      TRY_SCAN_LINE
        SHLD    KEY_WIRES
        RET

FIND_RETURN:
        MOV     D,A
        INR     H
TRY_RETURN:
        MOV     A,D
        ANA     H
        JNZ     FOUND_KEY
        MOV     A,E
        ADI     8
        MOV     E,A
        MOV     A,H
        RLC
        MOV     H,A
        JMP     TRY_RETURN
FOUND_KEY:
        SHLD    KEY_WIRES
        MOV     A,E
        STA     KEY
        RET

; A line for each return, and a column for each scan line.

PLAIN_KEYS:
        DB      '8', '9', '0', '-', '=', '\', BS,  0
        DB      'u', 'i', 'o', 'p', '[', '\', LF,  DEL
        DB      'j', 'k', 'l', ';', "'", 0,   CR,  '7'
        DB      'm', ',', '.', '/', 0,   0,   0,   0
        DB      0,   'a', 'z', 'x', 'c', 'v', 'b', 'n'
        DB      'y', 0,   0,   ' ', 'd', 'f', 'g', 'h'
        DB      TAB, 'q', 'w', 's', 'e', 'r', 't', 0
        DB      ESC, '1', '2', '3', '4', '5', '6', 0

SHIFTED_KEYS:                   ; the two brackets share a key
        DB      '*', '(', ')', '_', '+', '|', BS,  0
        DB      'U', 'I', 'O', 'P', ']', '|', LF,  DEL
        DB      'J', 'K', 'L', ':', '"', 0,   CR,  '&'
        DB      'M', '<', '>', '?', 0,   0,   0,   0
        DB      0,   'A', 'Z', 'X', 'C', 'V', 'B', 'N'
        DB      'Y', 0,   0,   ' ', 'D', 'F', 'G', 'H'
        DB      TAB, 'Q', 'W', 'S', 'E', 'R', 'T', 0
        DB      ESC, '!', '@', '#', '$', '%', '^', 0

        ENDIF
