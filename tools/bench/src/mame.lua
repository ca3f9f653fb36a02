-- MAME's boot script. mame.rs defines `screen` above it, for the BASIC loop `basic` and `keys`, and for the
-- VT100 `set_up_at`.
-- Nothing here runs once a frame, so it does not slow MAME down.

local function memory()
    return manager.machine.devices[":maincpu"].spaces["program"]
end

local function start_basic()
    emu.wait(0.5)
    local space = memory()
    for address, bytes in pairs(basic) do
        for offset = 1, #bytes do
            space:write_u8(address + offset - 1, bytes:byte(offset))
        end
    end
    emu.keypost("EX 0\r")
    emu.wait(3)
    emu.keypost(keys)
end

local function press_set_up()
    emu.wait(set_up_at)
    local key = manager.machine.ioport.ports[":keyboard:LINEB"].fields["Setup"]
    key:set_value(1)
    emu.wait(0.2)
    key:clear_value()
end

local function print_screen()
    local space = memory()
    for row = 0, screen.rows - 1 do
        local text = ""
        for column = 0, screen.columns - 1 do
            -- Bit 7 is the Sol's cursor.
            local code = space:read_u8(screen.address + row * screen.columns + column) & 0x7F
            text = text .. ((code < 0x20 or code == 0x7F) and " " or string.char(code))
        end
        print(text)
    end
end

if basic then
    emu.register_start(function() coroutine.wrap(start_basic)() end)
end
if set_up_at then
    emu.register_start(function() coroutine.wrap(press_set_up)() end)
end
emu.register_stop(print_screen)
