//! The kinds of token.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Word,
    /// `S1`, `S2` and so on.
    StatementLabel,
    /// `Talking`, `Moving`, `Presenting` or `Examining`.
    Section,
    Set,
    If,
    Else,
    Loop,
    While,
    For,
    Frame,
    CrossExamination,
    MoodMatrix,
    Investigation,
    True,
    False,
    Null,
    Text,
    /// A string that is never closed, up to the `;` that ends its line.
    OpenText,
    /// Digits, perhaps with a decimal point.
    Number,
    Variable,
    /// `@Include` with its path.
    Include,
    Plus,
    Minus,
    Star,
    Slash,
    Less,
    Greater,
    Equal,
    NotEqual,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
    Colon,
    Semicolon,
    Bar,
    Junk,
    /// Given again and again at the end of the file.
    End,
    /// From the reader: all the text that a mistake makes it skip.
    Skipped,
    /// From the reader: the end of a hybrid whose bracket is never closed.
    Cut,
}

impl Token {
    /// Whether it can be the name of an instruction or a part.
    pub fn is_name(self) -> bool {
        use Token::*;
        matches!(
            self,
            Word | StatementLabel | Section | Frame | CrossExamination | MoodMatrix | Investigation
        )
    }

    /// Whether it is a name or a keyword.
    pub fn is_word(self) -> bool {
        use Token::*;
        self.is_name() || matches!(self, Set | If | Else | Loop | While | For)
    }

    pub fn is_container(self) -> bool {
        matches!(self, Token::Frame | Token::CrossExamination | Token::MoodMatrix | Token::Investigation)
    }

    pub fn is_operator(self) -> bool {
        use Token::*;
        matches!(self, Plus | Minus | Star | Slash | Less | Greater | Equal | NotEqual)
    }

    /// Whether it is an operand other than a bare word.
    pub fn is_value(self) -> bool {
        use Token::*;
        matches!(self, True | False | Null | Text | Number | Variable)
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Token> {
        match self {
            Token::OpenRound => Some(Token::CloseRound),
            Token::OpenSquare => Some(Token::CloseSquare),
            Token::OpenCurly => Some(Token::CloseCurly),
            Token::Less => Some(Token::Greater),
            _ => None,
        }
    }
}
