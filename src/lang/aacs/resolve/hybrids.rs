//! Hybrids, such as `Topic:{…}`: parts whose fields are values and instructions.

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::aacs::script::{Block, FieldForm, Operand, OperandKind, value_parameters};
use crate::lang::aacs::syntax::ast::{self, Call, Field};
use crate::source::Span;

impl Resolver<'_> {
    /// Sorts a hybrid's fields into values and slots. `None` if it is skipped.
    pub(super) fn hybrid(
        &mut self,
        label: Span,
        whole: Span,
        forms: &[FieldForm],
        mut fields: Vec<Field>,
    ) -> Option<(Vec<Operand>, Vec<Block>)> {
        let extra = fields.drain(forms.len().min(fields.len())..).map(|field| field.span()).reduce(Span::to);
        // A mistake in one field may shift the others, which is no second mistake.
        let is_shifted =
            fields.iter().any(|field| matches!(field, Field::Instruction(ast::Statement::Skipped(_))));
        if is_shifted {
            self.errors.mark_faulty(whole);
        }
        let (mut values, mut slots) = (Vec::new(), Vec::new());
        for (form, field) in forms.iter().zip(fields) {
            match (form, field) {
                (FieldForm::Slot, Field::Value(value)) if is_shifted && value.kind != OperandKind::Word => {
                    slots.push(Field::Value(Operand { kind: OperandKind::Default, ..value }));
                }
                (FieldForm::Slot, field) => slots.push(field),
                (FieldForm::Value(_), Field::Value(value)) => values.push(value),
                (FieldForm::Value(_), Field::Instruction(ast::Statement::Skipped(skip))) => {
                    self.errors.malformed(skip, whole);
                    return None;
                }
                (FieldForm::Value(parameter), Field::Instruction(instruction)) => {
                    let (name, lost) = (parameter.name, self.what_is_skipped(whole));
                    let message = format!("`{name}` should be a value, not an instruction, so {lost}");
                    let finding = Diagnostic::new(Code::UnfitParameter, instruction.span(), message);
                    self.skip(whole, finding.help(self.hybrid_usage(label, forms)));
                    return None;
                }
            }
        }
        let parameters: Vec<_> = value_parameters(forms).collect();
        if !self.fit_arguments(label, whole, &parameters, &mut values) {
            return None;
        }
        if let Some(extra) = extra.filter(|_| !is_shifted) {
            self.extra(label, extra, forms.len());
        }
        Some((values, slots.into_iter().map(|field| self.hybrid_slot(label, forms, field)).collect()))
    }

    fn hybrid_slot(&mut self, label: Span, forms: &[FieldForm], field: Field) -> Block {
        match field {
            Field::Instruction(ast::Statement::Skipped(skip)) => {
                self.errors.malformed(skip, skip.span);
                Vec::new()
            }
            Field::Instruction(statement) => self.single_slot(statement),
            Field::Value(Operand { kind: OperandKind::Default, .. }) => Vec::new(),
            Field::Value(Operand { kind: OperandKind::Word, span }) => {
                self.single_slot(ast::Statement::Call(Call::bare(span)))
            }
            Field::Value(Operand { span, .. }) => {
                let message = format!(
                    "{} is not an instruction, so this slot does nothing",
                    quoted(self.sources.text(span))
                );
                self.skip(
                    span,
                    Diagnostic::new(Code::UnfitParameter, span, message)
                        .help(self.hybrid_usage(label, forms)),
                );
                Vec::new()
            }
        }
    }

    fn hybrid_usage(&self, label: Span, forms: &[FieldForm]) -> String {
        let names = forms.iter().map(|form| match form {
            FieldForm::Value(parameter) => parameter.name,
            FieldForm::Slot => "PlayFrame:[…]",
        });
        format!("write it like `{}:{{{}}}`", self.sources.text(label), names.collect::<Vec<_>>().join("|"))
    }
}
