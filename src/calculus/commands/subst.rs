//! `tyrs subst`.

use serde_json::{Value, json};

use super::{names, object, set};
use crate::calculus::substitution::{Generality, Substitution, braced};
use crate::calculus::term::Abbreviations;
use crate::calculus::{Error, Reply, Verdict, Workbench};

impl Workbench<'_> {
    /// The arguments are a substitution and a term.
    pub fn apply(mut self) -> Result<Reply, Error> {
        let substitution = self.substitutions(1)?.remove(0);
        let term = self.term(1)?;
        self.begin();
        let result = substitution.apply(&mut self.terms, term)?;
        self.reply_with_term(result)
    }

    pub fn compose(mut self) -> Result<Reply, Error> {
        let all = self.substitutions(self.input.arguments.len())?;
        self.begin();
        let terms = &mut self.terms;
        let composed =
            all.iter().try_fold(Substitution::default(), |first, next| first.then(terms, next))?;
        let entries = composed.entries(terms, &Abbreviations::default())?;
        Ok(Reply::new(
            Verdict::Yes,
            vec![braced(&entries)],
            json!({"substitution": object(&entries)}),
        ))
    }

    /// Compares two substitutions both ways. The verdict is whether the first is at least as general.
    pub fn compare(mut self) -> Result<Reply, Error> {
        let both = self.substitutions(2)?;
        self.begin();
        let (mut lines, mut json, mut verdicts) = (Vec::new(), json!({}), Vec::new());
        for (index, this, that) in [(0, "first", "second"), (1, "second", "first")] {
            let claim = |is: &str| format!("the {this} {is} at least as general as the {that}");
            let (verdict, line, value) = match both[index]
                .generalises(&mut self.terms, &both[1 - index])?
            {
                Generality::Witnessed(witness) => {
                    let entries = witness.entries(&mut self.terms, &Abbreviations::default())?;
                    let line = format!("{}: follow it by {}", claim("is"), braced(&entries));
                    (Verdict::Yes, line, json!({"general": true, "witness": object(&entries)}))
                }
                Generality::No => (Verdict::No, claim("is not"), json!({"general": false})),
                Generality::Undecided => {
                    let line = claim("may be") + ": that is outside the pattern fragment";
                    (Verdict::Undecided, line, json!({"general": Value::Null}))
                }
            };
            verdicts.push(verdict);
            lines.push(line);
            json[this] = value;
        }
        Ok(Reply::new(verdicts[0], lines, json))
    }

    pub fn info(mut self) -> Result<Reply, Error> {
        let substitution = self.substitutions(1)?.remove(0);
        self.begin();
        let terms = &mut self.terms;
        let range = substitution.range(terms);
        let (domain, range) = (names(terms, &substitution.domain()), names(terms, &range));
        let idempotent = substitution.is_idempotent(terms)?;
        let lines = vec![
            format!("domain: {}", set(&domain)),
            format!("range: {}", set(&range)),
            format!("idempotent: {}", if idempotent { "yes" } else { "no" }),
        ];
        let json = json!({"domain": domain, "range": range, "idempotent": idempotent});
        Ok(Reply::new(Verdict::Yes, lines, json))
    }
}
