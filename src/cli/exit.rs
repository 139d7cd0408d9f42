//! How a command ends.

pub const SUCCESS: u8 = 0;
pub const FAILURE: u8 = 1;
pub const BAD_USAGE: u8 = 2;

pub enum Failure {
    /// The findings that were printed say why.
    Reported,
    Message(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Message(message)
    }
}
