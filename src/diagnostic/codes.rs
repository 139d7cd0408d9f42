//! The stable name and the severity of each kind of finding. `docs/messages.md` explains them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Nothing is built.
    Error,
    /// The script runs, but probably not as meant.
    Warning,
    /// The script runs as meant here.
    Advice,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Advice => "advice",
        }
    }
}

macro_rules! codes {
    ($($severity:ident $code:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($code),* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$code => $name),* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Code::$code => Severity::$severity),* }
            }
        }
    };
}

codes! {
    Error Unreadable "unreadable"
    Error NotAScript "not-a-script"
    Error MissingInclude "missing-include"
    Error IncludeCycle "include-cycle"
    Error CaseToml "case-toml"
    Error TooLarge "too-large"
    Error TooDeep "too-deep"
    Error TooManyMistakes "too-many-mistakes"

    Error Syntax "syntax"
    Error Unbalanced "unbalanced"
    Error Undeclared "undeclared"
    Error Duplicate "duplicate"
    Error WrongType "wrong-type"
    Error ArgumentCount "argument-count"
    Error HeroLabData "hero-lab-data"

    Warning Encoding "encoding"
    Warning IgnoredFile "ignored-file"
    Warning UnknownInstruction "unknown-instruction"
    Warning MissingSemicolon "missing-semicolon"
    Warning StrayText "stray-text"
    Warning UnclosedString "unclosed-string"
    Warning UnclosedComment "unclosed-comment"
    Warning UnclosedBracket "unclosed-bracket"
    Warning StrayBracket "stray-bracket"
    Warning UnknownOperator "unknown-operator"
    Warning Parentheses "parentheses"
    Warning Malformed "malformed"
    Warning StrayElse "stray-else"
    Warning MissingParameter "missing-parameter"
    Warning UnfitParameter "unfit-parameter"
    Warning ExtraParameter "extra-parameter"
    Warning UnpairedChoice "unpaired-choice"
    Warning BlankLabel "blank-label"
    Warning Misplaced "misplaced"

    Warning UndefinedId "undefined-id"
    Warning NeverPlayed "never-played"
    Warning DefinedTwice "defined-twice"
    Warning UnsetVariable "unset-variable"
    Warning SimilarName "similar-name"
    Warning OutOfRange "out-of-range"
    Warning RandomName "random-name"

    Warning NotAValue "not-a-value"
    Warning LeftToRight "left-to-right"
    Warning ComparesLengths "compares-lengths"
    Warning ComparesNumbers "compares-numbers"
    Warning AlwaysUndefined "always-undefined"
    Warning NeverBoolean "never-boolean"
    Warning NeverLoops "never-loops"
    Warning SpeechMarkup "speech-code"
    Warning Translation "translation"

    Warning MissingAsset "missing-asset"
    Warning BrokenAsset "broken-asset"
    Warning MistypedAsset "mistyped-asset"
    Warning HugeAsset "huge-asset"

    Advice UnusedAsset "unused-asset"
    Advice UnportableSound "unportable-sound"
    Advice Unportable "unportable"
    Advice Obsolete "obsolete"
    Advice NumberLabel "number-label"
}
