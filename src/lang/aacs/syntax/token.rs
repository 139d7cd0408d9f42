//! The kinds of token: how each is spelled, and which class it is in.

use aacs_core::story::ContainerKind;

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
    /// A character that fits nothing else.
    Junk,
    /// White space, and the invisible marks that pasting leaves.
    Space,
    Comment,
    /// A pasted `12:` at the start of a line.
    LineNumber,
    /// Given again and again at the end of the file.
    End,
    /// From error recovery: all the text that a mistake makes it skip.
    Skipped,
    /// From error recovery: the end of a hybrid whose bracket is never closed.
    Cut,
    /// From the parser, before a file that is included in a sequence or a section.
    Inside,
}

const KEYWORDS: [(&str, Token); 15] = [
    ("Set", Token::Set),
    ("If", Token::If),
    ("Else", Token::Else),
    ("Loop", Token::Loop),
    ("While", Token::While),
    ("For", Token::For),
    ("Frame", Token::Frame),
    ("CE", Token::CrossExamination),
    ("CrossExam", Token::CrossExamination),
    ("CrossExamination", Token::CrossExamination),
    ("MoodMatrix", Token::MoodMatrix),
    ("Investigation", Token::Investigation),
    ("True", Token::True),
    ("False", Token::False),
    ("Null", Token::Null),
];

/// What may end a string that a curly quote opened. Only the first ends one that `"` opened.
pub const CLOSING_QUOTES: [char; 3] = ['"', '“', '”'];

impl Token {
    pub fn keyword(word: &str) -> Option<Token> {
        KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)).map(|&(_, token)| token)
    }

    pub fn punctuation(character: char) -> Option<Token> {
        Some(match character {
            '+' => Token::Plus,
            '-' => Token::Minus,
            '*' => Token::Star,
            '/' => Token::Slash,
            '<' => Token::Less,
            '>' => Token::Greater,
            '=' => Token::Equal,
            '(' => Token::OpenRound,
            ')' => Token::CloseRound,
            '[' => Token::OpenSquare,
            ']' => Token::CloseSquare,
            '{' => Token::OpenCurly,
            '}' => Token::CloseCurly,
            ':' => Token::Colon,
            ';' => Token::Semicolon,
            '|' => Token::Bar,
            _ => return None,
        })
    }

    /// The token that the grammar calls `name`, if it is punctuation, a keyword or a value.
    fn terminal(name: &str) -> Option<Token> {
        match name {
            "string" => Some(Token::Text),
            "number" => Some(Token::Number),
            "variable" => Some(Token::Variable),
            "!=" => Some(Token::NotEqual),
            _ => name.parse().ok().map_or_else(|| Token::keyword(name), Token::punctuation),
        }
    }

    /// Whether the parser passes over it.
    pub fn is_trivia(self) -> bool {
        matches!(self, Token::Space | Token::Comment | Token::LineNumber)
    }

    /// Whether it can be the name of an instruction or a part.
    pub fn is_name(self) -> bool {
        matches!(self, Token::Word | Token::StatementLabel | Token::Section) || self.is_container()
    }

    /// Whether it begins an assignment, a branch or a loop.
    pub fn is_statement_keyword(self) -> bool {
        matches!(self, Token::Set | Token::If | Token::Else | Token::Loop)
    }

    /// Whether it is a name or a keyword, and so a bare word where an operand stands.
    pub fn is_word(self) -> bool {
        self.is_name() || self.is_statement_keyword() || matches!(self, Token::While | Token::For)
    }

    pub fn is_container(self) -> bool {
        self.container_kind().is_some()
    }

    pub fn container_kind(self) -> Option<ContainerKind> {
        match self {
            Token::Frame => Some(ContainerKind::Frame),
            Token::CrossExamination => Some(ContainerKind::CrossExamination),
            Token::MoodMatrix => Some(ContainerKind::MoodMatrix),
            Token::Investigation => Some(ContainerKind::Investigation),
            _ => None,
        }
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

    pub fn is_operand(self) -> bool {
        self.is_value() || self.is_word()
    }

    /// The bracket that it can open. A `<` may be a comparison instead.
    pub fn opens(self) -> Option<Bracket> {
        Bracket::ALL.into_iter().find(|bracket| Token::punctuation(bracket.opener()) == Some(self))
    }

    /// The bracket that it can close. A `>` may be a comparison instead.
    pub fn closes(self) -> Option<Bracket> {
        Bracket::ALL.into_iter().find(|bracket| Token::punctuation(bracket.closer()) == Some(self))
    }

    pub fn opens_block(self) -> bool {
        self.opens().is_some_and(Bracket::holds_block)
    }

    pub fn closes_block(self) -> bool {
        self.closes().is_some_and(Bracket::holds_block)
    }
}

/// A pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Angle,
}

impl Bracket {
    pub const ALL: [Bracket; 4] = [Bracket::Round, Bracket::Square, Bracket::Curly, Bracket::Angle];

    /// The bracket that `text` starts by opening.
    pub fn at_start_of(text: &str) -> Option<Bracket> {
        Bracket::ALL.into_iter().find(|bracket| text.starts_with(bracket.opener()))
    }

    pub fn opener(self) -> char {
        ['(', '[', '{', '<'][self as usize]
    }

    pub fn closer(self) -> char {
        [')', ']', '}', '>'][self as usize]
    }

    /// Whether instructions can stand in it. Square brackets hold only values.
    pub fn holds_block(self) -> bool {
        self != Bracket::Square
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TokenSet(u64);

impl TokenSet {
    /// From the terminals that a parse error lists, each of which is in double quotes.
    pub fn of_terminals(names: &[String]) -> TokenSet {
        let tokens = names.iter().filter_map(|name| Token::terminal(name.trim_matches('"')));
        TokenSet(tokens.fold(0, |set, token| set | 1 << token as u8))
    }

    pub fn contains(self, token: Token) -> bool {
        self.0 & 1 << token as u8 != 0
    }
}
