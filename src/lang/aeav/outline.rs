//! Sorts statements into functions, and checks that blocks are closed and calls fit.

use rustc_hash::FxHashMap;

use super::ast::Statement;
use crate::diagnostic::{Code, Diagnostic, counted, quoted};
use crate::lang::MAX_NESTING;
use crate::lang::strict::{Spanned, too_deep};
use crate::source::Span;

pub struct Outline<'a> {
    /// The first holds the statements outside any function.
    pub functions: Vec<Function<'a>>,
    by_name: FxHashMap<&'a str, usize>,
}

#[derive(Default)]
pub struct Function<'a> {
    pub name: Option<Spanned<&'a str>>,
    /// Each parameter's position, by name.
    pub parameters: FxHashMap<&'a str, usize>,
    /// Without `new` and the statement that closes it.
    pub body: Vec<&'a Spanned<Statement<'a>>>,
}

impl<'a> Outline<'a> {
    pub fn new(statements: &'a [Spanned<Statement<'a>>]) -> Result<Outline<'a>, Diagnostic> {
        check_blocks(statements)?;
        let mut outline = Outline { functions: vec![Function::default()], by_name: FxHashMap::default() };
        let mut current = 0;
        for (index, statement) in statements.iter().enumerate() {
            match &statement.value {
                Statement::Function(name, parameters) => current = outline.define(*name, parameters)?,
                Statement::EndFunction(_) => current = 0,
                _ => outline.functions[current].body.push(statement),
            }
            if let Statement::If(..) = statement.value {
                check_guarded(statement.span, statements.get(index + 1))?;
            }
        }
        statements.iter().try_for_each(|statement| outline.check_call(statement))?;
        Ok(outline)
    }

    /// The index in `functions` of a function that is called.
    pub fn index_of(&self, name: &str) -> usize {
        self.by_name[name]
    }

    fn define(
        &mut self,
        name: Spanned<&'a str>,
        parameters: &[Spanned<&'a str>],
    ) -> Result<usize, Diagnostic> {
        let twice = |what: &str, name: Spanned<&str>, first: Span| {
            Diagnostic::new(
                Code::Duplicate,
                name.span,
                format!("there are two {what} called {}", quoted(name.value)),
            )
            .related(first, "the first")
            .help("give one of them another name")
        };
        let index = self.functions.len();
        if let Some(first) =
            self.by_name.insert(name.value, index).and_then(|first| self.functions[first].name)
        {
            return Err(twice("functions", name, first.span));
        }
        let mut function = Function { name: Some(name), ..Function::default() };
        for (position, &parameter) in parameters.iter().enumerate() {
            if let Some(first) = function.parameters.insert(parameter.value, position) {
                return Err(twice("parameters", parameter, parameters[first].span));
            }
        }
        self.functions.push(function);
        Ok(index)
    }

    fn check_call(&self, statement: &Spanned<Statement<'_>>) -> Result<(), Diagnostic> {
        let Statement::Call(name, arguments) = &statement.value else { return Ok(()) };
        match &self.functions[self.index_of(name)] {
            Function { name: Some(defined), parameters, .. } if parameters.len() != arguments.len() => {
                let takes = counted(parameters.len(), "argument");
                let message = format!("{} takes {takes}, but is given {}", quoted(name), arguments.len());
                Err(Diagnostic::new(Code::ArgumentCount, statement.span, message)
                    .related(defined.span, "defined here"))
            }
            _ => Ok(()),
        }
    }
}

/// Checks that an `if` has a statement after it that it can skip.
fn check_guarded(test: Span, next: Option<&Spanned<Statement<'_>>>) -> Result<(), Diagnostic> {
    let problem = match next.map(|next| &next.value) {
        None | Some(Statement::EndFunction(_)) => "has no statement after it to skip",
        Some(Statement::Function(..)) => "cannot skip a definition: functions exist from the start",
        Some(_) => return Ok(()),
    };
    Err(Diagnostic::new(Code::Syntax, test, format!("this `if` {problem}")))
}

/// Pairs each `loop`, `loopi` and `new NAME` with its `;loop`, `;loopi` or `;NAME`.
fn check_blocks(statements: &[Spanned<Statement<'_>>]) -> Result<(), Diagnostic> {
    let closer = |word: &str| quoted(&format!(";{word}"));
    let unclosed = |open: Spanned<&str>| {
        Diagnostic::new(Code::Unbalanced, open.span, format!("this block has no {}", closer(open.value)))
    };
    let mut open_blocks: Vec<Spanned<&str>> = Vec::new();
    for &Spanned { value: ref statement, span } in statements {
        let (word, opens) = match statement {
            Statement::Loop(_) => ("loop", true),
            Statement::Forever => ("loopi", true),
            Statement::Function(name, _) => {
                if let Some(&outer) = open_blocks.iter().find(|open| !matches!(open.value, "loop" | "loopi"))
                {
                    return Err(unclosed(outer).related(span, "a function cannot be defined inside another"));
                }
                (name.value, true)
            }
            Statement::EndLoop => ("loop", false),
            Statement::EndForever => ("loopi", false),
            Statement::EndFunction(name) => (*name, false),
            _ => continue,
        };
        if opens {
            if open_blocks.len() == MAX_NESTING {
                return Err(too_deep(span, "blocks"));
            }
            open_blocks.push(Spanned { value: word, span });
            continue;
        }
        match open_blocks.pop() {
            Some(open) if open.value == word => {}
            Some(open) => {
                return Err(unclosed(open).related(span, format!("{} cannot close it", closer(word))));
            }
            None => {
                return Err(Diagnostic::new(
                    Code::Unbalanced,
                    span,
                    format!("{} has nothing to close", closer(word)),
                ));
            }
        }
    }
    open_blocks.pop().map_or(Ok(()), |open| Err(unclosed(open)))
}
