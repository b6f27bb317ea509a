//! `tyrs term`.

use serde_json::json;

use super::{names, set};
use crate::calculus::pattern::{self, Outcome, Waiting};
use crate::calculus::term::{Equation, Term};
use crate::calculus::typing::Checker;
use crate::calculus::{Error, Reply, Verdict, Workbench};
use crate::source::Span;

impl Workbench<'_> {
    pub fn normalize(mut self) -> Result<Reply, Error> {
        let term = self.term(0)?;
        self.begin();
        let normal = self.terms.normalize(term)?;
        self.reply_with_term(normal)
    }

    pub(super) fn reply_with_term(mut self, term: Term) -> Result<Reply, Error> {
        let text = self.terms.show(term)?;
        let json = json!({"term": text});
        Ok(Reply::new(Verdict::Yes, vec![text], json))
    }

    /// Beta-eta equality, or with `only_alpha` equality up to the names of bound variables.
    pub fn equal(mut self, only_alpha: bool) -> Result<Reply, Error> {
        let (left, right) = (self.term(0)?, self.term(1)?);
        self.begin();
        let alpha = self.terms.same(left, right);
        let mut reason = None;
        if only_alpha {
            reason =
                (!alpha).then(|| "they differ in more than the names of bound variables".into());
        } else {
            let (left, right) = (self.terms.toggle_fixed(left)?, self.terms.toggle_fixed(right)?);
            let equation = Equation { context: None, left, right, span: Span::default() };
            match pattern::solve(&mut self.terms, &[equation], None)? {
                Outcome::Solved => {}
                Outcome::Failed(equation, conflict) => {
                    reason = Some(conflict.explain(&mut self.terms, equation))
                }
                // There are no unification variables here, so an equation can be left over only by
                // reaching a limit.
                Outcome::Stuck(residue) => {
                    residue.iter().find_map(Waiting::limit).map_or(Ok(()), Err)?
                }
            }
        }
        let (verdict, line) = match &reason {
            Some(reason) => (Verdict::No, format!("different: {reason}")),
            None if alpha => (Verdict::Yes, "equal, and alpha-equivalent".into()),
            None => (Verdict::Yes, "equal".into()),
        };
        let json = json!({"equal": reason.is_none(), "alpha": alpha, "reason": reason});
        Ok(Reply::new(verdict, vec![line], json))
    }

    pub fn free(mut self) -> Result<Reply, Error> {
        let term = self.term(0)?;
        let unknowns = self.terms.unknowns(&[term]);
        let free = names(&mut self.terms, &unknowns);
        Ok(Reply::new(Verdict::Yes, vec![set(&free)], json!({"free": free})))
    }

    /// The principal type, or an [`Error::IllTyped`].
    pub fn principal_type(mut self, derive: bool) -> Result<Reply, Error> {
        let (expression, term) = (self.expression(0)?, self.term(0)?);
        let mut document = derive.then(|| self.document("Typing derivation")).transpose()?;
        self.begin();
        let typing = Checker::new(&mut self, derive).check(expression, term, document.as_mut())?;
        let mut lines = vec![typing.result.clone()];
        lines.extend(
            typing.assumptions.iter().map(|(name, assumed)| format!("  if {name} : {assumed}")),
        );
        if let Some(document) = &mut document {
            document.heading("Principal type");
            document.lines(&lines);
        }
        let json = json!({"type": typing.result, "context": super::object(&typing.assumptions)});
        Ok(Reply { verdict: Verdict::Yes, lines, json, document })
    }
}
