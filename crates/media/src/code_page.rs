//! Text from before Unicode, which does not say what its code page is.
//!
//! The pages agree on ASCII, which is all that any format gives a meaning to, so the choice only
//! decides how a comment, title or label is shown.

/// The characters of the bytes 80 to FF.
type Page = &'static str;

const WINDOWS_1252: Page = "\
    €\u{FFFD}‚ƒ„…†‡ˆ‰Š‹Œ\u{FFFD}Ž\u{FFFD}\u{FFFD}‘’“”•–—˜™š›œ\u{FFFD}žŸ\
    \u{A0}¡¢£¤¥¦§¨©ª«¬\u{AD}®¯°±²³´µ¶·¸¹º»¼½¾¿\
    ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß\
    àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ";
const WINDOWS_1251: Page = "\
    ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\u{FFFD}™љ›њќћџ\
    \u{A0}ЎўЈ¤Ґ¦§Ё©Є«¬\u{AD}®Ї°±Ііґµ¶·ё№є»јЅѕї\
    АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ\
    абвгдежзийклмнопрстуфхцчшщъыьэюя";
/// But for A0, which is a no-break space here too, so that a wrong choice cannot spoil a blank.
const KOI8_R: Page = "\
    ─│┌┐└┘├┤┬┴┼▀▄█▌▐░▒▓⌠■∙√≈≤≥\u{A0}⌡°²·÷\
    \u{A0}║╒ё╓╔╕╖╗╘╙╚╛╜╝╞╟╠╡Ё╢╣╤╥╦╧╨╩╪╫╬©\
    юабцдефгхийклмнопярстужвьызшэщчъ\
    ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧЪ";

/// Every page has letters from here up.
const FIRST_LETTER: u8 = 0xC0;
/// These make up well over half of Russian text.
const COMMON_RUSSIAN: &str = "оеаинтсрОЕАИНТСР";

/// Decodes each line that is not UTF-8 by the page that suits those lines best.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let lines = || bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let legacy: Vec<_> = lines().filter(|line| str::from_utf8(line).is_err()).collect();
    let page = characters(likeliest(&legacy.concat()));
    let mut text = String::new();
    for line in lines() {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().map(|&byte| page[usize::from(byte)])),
        }
    }
    text
}

/// An accented letter mostly stands beside plain ones, and a Russian letter beside its own kind.
fn likeliest(bytes: &[u8]) -> Page {
    let pairs = |other: fn(&u8) -> bool| {
        let is_pair = |a: u8, b: u8| a >= FIRST_LETTER && other(&b);
        bytes.windows(2).filter(|it| is_pair(it[0], it[1]) || is_pair(it[1], it[0])).count()
    };
    if pairs(|&byte| byte >= FIRST_LETTER) <= pairs(u8::is_ascii_alphabetic) {
        return WINDOWS_1252;
    }
    let common_letters = |page| {
        let page = characters(page);
        let letters = bytes.iter().filter(|&&byte| byte >= FIRST_LETTER);
        letters.filter(|&&byte| COMMON_RUSSIAN.contains(page[usize::from(byte)])).count()
    };
    if common_letters(KOI8_R) > common_letters(WINDOWS_1251) { KOI8_R } else { WINDOWS_1251 }
}

/// The character of every byte.
fn characters(page: Page) -> Vec<char> {
    ('\0'..='\x7F').chain(page.chars()).collect()
}
