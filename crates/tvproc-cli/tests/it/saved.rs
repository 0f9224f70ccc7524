//! Files as editors, shells and spreadsheets save them.

use crate::support::*;

#[test]
fn encodings() {
    for text in LAYOUTS {
        let text = format!("Téléviseur\n{text}");
        decode(text.chars().map(|c| c as u8).collect::<Vec<_>>())
            .prints(FRAMES)
            .says("Téléviseur");
    }
    for text in LAYOUTS
        .into_iter()
        .flat_map(|text| [text.to_owned(), format!("\u{feff}{text}")])
    {
        decode(&text).prints(FRAMES);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            decode(text.encode_utf16().flat_map(order).collect::<Vec<_>>()).prints(FRAMES);
        }
    }
}

#[test]
fn line_ends_and_blank_lines() {
    for text in LAYOUTS {
        for end in ["\r\n", "\r", "\r\r\n", " \n\n", "\n,,,,\n"] {
            decode(text.replace('\n', end)).prints(FRAMES);
        }
        decode(text.trim_end()).prints(FRAMES);
    }
    decode(SIGROK.replace(": 40", ": 4G").replace('\n', "\r\n")).fails("line 7");
}

#[test]
fn titles_and_notes() {
    for text in LAYOUTS {
        let noted = text.replace('\n', "\nNote: Stop here, \"volume up\n");
        decode(format!("Living room: 21\" set\n\n{noted}"))
            .prints(FRAMES)
            .says("line 1, `Living room");
    }
    decode(SIGROK.replace(": 40", ": 40  <- contrast")).prints(FRAMES);
}

#[test]
fn separators() {
    for text in [PULSEVIEW_TABLE, SALEAE_EXPORT, SALEAE_TABLE] {
        decode(text.replace(',', ";").replace('.', ",")).prints(FRAMES);
        decode(text.replace(',', "\t")).prints(FRAMES);
        decode(text.replace(',', ", ")).prints(FRAMES);
        decode(text.replace('"', "").to_uppercase()).prints(FRAMES);
    }
}
