//! Piped answers in UTF-16, which PowerShell and Notepad write.

/// Turns a stream of UTF-16 into UTF-8, wherever its reads happen to end.
pub(super) struct Utf16 {
    unit: fn([u8; 2]) -> u16,
    /// The start of a character that has not arrived whole.
    partial: Vec<u8>,
}

impl Utf16 {
    /// `start` is the input's first line or more. Without a byte-order mark, UTF-16 shows in the zero
    /// bytes of its ASCII characters, if only of its line breaks.
    pub fn detect(start: &[u8]) -> Option<Utf16> {
        let pairs = start.as_chunks::<2>().0;
        let is_marked = |unit: &fn([u8; 2]) -> u16| pairs.first().is_some_and(|&pair| unit(pair) == 0xfeff);
        let line_feeds = start.iter().filter(|&&byte| byte == b'\n').count();
        let is_likely = |unit: &fn([u8; 2]) -> u16| {
            let count =
                |is_wanted: fn(u16) -> bool| pairs.iter().filter(|&&pair| is_wanted(unit(pair))).count();
            let (ascii, breaks) =
                (count(|unit| matches!(unit, 1..0x80)), count(|unit| matches!(unit, 0x0a | 0x0d)));
            ascii * 2 > pairs.len() || breaks > 0 && breaks * 2 >= line_feeds
        };
        let orders: [fn([u8; 2]) -> u16; 2] = [u16::from_le_bytes, u16::from_be_bytes];
        let unit = orders.into_iter().find(is_marked).or_else(|| orders.into_iter().find(is_likely))?;
        Some(Utf16 { unit, partial: Vec::new() })
    }

    pub fn decode(&mut self, bytes: &[u8]) -> String {
        self.partial.extend_from_slice(bytes);
        let mut units = Vec::from_iter(self.partial.as_chunks::<2>().0.iter().map(|&pair| (self.unit)(pair)));
        units.pop_if(|last| matches!(last, 0xd800..0xdc00));
        self.partial.drain(..units.len() * 2);
        String::from_utf16_lossy(&units)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_decoded_wherever_it_is_split() {
        for text in ["\u{feff}😀\r\n", "1", "Да\n", "上訴する\n2", "😀 é\r"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes = Vec::from_iter(text.encode_utf16().flat_map(order));
                let mut decoder = Utf16::detect(&bytes).expect(text);
                assert_eq!(bytes.chunks(1).map(|byte| decoder.decode(byte)).collect::<String>(), text);
            }
        }
    }

    #[test]
    fn a_stray_zero_is_not_utf16() {
        for text in ["", "1\n", "\0\0\0\0", "ab\0\n1\n2\n", "a\0b\n1\n"] {
            assert!(Utf16::detect(text.as_bytes()).is_none(), "{text:?}");
        }
    }
}
