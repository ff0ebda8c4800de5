//! Numbers and sections of an MSH file, in text or binary.
//!
//! No count in the file is trusted: every item takes bytes, so reading ends with the file.

use std::str::FromStr;

use super::GmshResult;

pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    section: &'a str,
    /// Bytes per count or node number; 0 in a text file.
    size_width: usize,
    is_big_endian: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, section: "", size_width: 0, is_big_endian: false }
    }

    pub fn is_binary(&self) -> bool {
        self.size_width != 0
    }

    /// The header of a binary file ends with the integer 1, which shows the byte order.
    pub fn switch_to_binary(&mut self, size_width: usize) -> GmshResult<()> {
        self.rest_of_line();
        self.size_width = size_width;
        match self.binary(4)? {
            1 => {}
            0x0100_0000 => self.is_big_endian = true,
            _ => return Err(self.damaged("the byte order is not marked")),
        }
        Ok(())
    }

    pub fn next_section(&mut self) -> GmshResult<Option<&'a str>> {
        let word = self.word();
        if word.is_empty() {
            return Ok(None);
        }
        let name = std::str::from_utf8(word).ok().and_then(|word| word.strip_prefix('$'));
        let name =
            name.filter(|name| name.len() < 64 && name.bytes().all(|letter| letter.is_ascii_graphic()));
        self.section = name.ok_or_else(|| self.damaged("what follows is no section"))?;
        self.rest_of_line();
        Ok(name)
    }

    pub fn skip_section(&mut self) {
        let end = format!("$End{}", self.section);
        let rest = &self.bytes[self.position..];
        self.position +=
            rest.windows(end.len()).position(|window| window == end.as_bytes()).unwrap_or(rest.len());
    }

    pub fn end_section(&mut self) -> GmshResult<()> {
        if self.word().strip_prefix(b"$End") == Some(self.section.as_bytes()) {
            return Ok(());
        }
        Err(self.unreadable("the section does not end where its counts say"))
    }

    /// A number that is text even in a binary file.
    pub fn text<Number: FromStr>(&mut self) -> GmshResult<Number> {
        let number = std::str::from_utf8(self.word()).ok().and_then(|word| word.parse().ok());
        number.ok_or_else(|| self.unreadable("a number is missing or unreadable"))
    }

    /// The count that opens a section of version 2, on a line of its own.
    pub fn count_line(&mut self) -> GmshResult<u64> {
        let count = self.text()?;
        self.rest_of_line();
        Ok(count)
    }

    pub fn integer(&mut self) -> GmshResult<i64> {
        Ok(if self.is_binary() { self.binary(4)? as i32 } else { self.text::<i32>()? }.into())
    }

    /// A count, or the number of a node or an element.
    pub fn size(&mut self) -> GmshResult<u64> {
        if self.is_binary() { self.binary(self.size_width) } else { self.text() }
    }

    pub fn real(&mut self) -> GmshResult<f64> {
        if self.is_binary() { self.binary(8).map(f64::from_bits) } else { self.text() }
    }

    pub fn skip_reals(&mut self, count: i64) -> GmshResult<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }

    pub fn skip_integers(&mut self, count: u64) -> GmshResult<()> {
        (0..count).try_for_each(|_| self.integer().map(drop))
    }

    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let line = self.take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        let line_end = if self.bytes[self.position..].starts_with(b"\r\n") { 2 } else { 1 };
        self.position = (self.position + line_end).min(self.bytes.len());
        line
    }

    pub fn damaged(&self, reason: &str) -> String {
        let place = if self.is_binary() {
            format!("byte {}", self.position)
        } else {
            format!("line {}", self.bytes[..self.position].split(|&byte| byte == b'\n').count())
        };
        format!("the file is damaged in ${}, at {place}: {reason}; save the mesh again", self.section)
    }

    fn unreadable(&self, reason: &str) -> String {
        if self.position < self.bytes.len() {
            return self.damaged(reason);
        }
        format!("the file is cut off in ${}; save or copy the mesh again", self.section)
    }

    fn word(&mut self) -> &'a [u8] {
        self.take_while(|byte| byte.is_ascii_whitespace());
        self.take_while(|byte| !byte.is_ascii_whitespace())
    }

    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.bytes[self.position..];
        let length = rest.iter().position(|&byte| !belongs(byte)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn binary(&mut self, width: usize) -> GmshResult<u64> {
        let bytes = self.bytes[self.position..].get(..width);
        self.position = (self.position + width).min(self.bytes.len());
        let bytes = bytes.ok_or_else(|| self.unreadable(""))?.iter();
        let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        Ok(if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
    }
}
