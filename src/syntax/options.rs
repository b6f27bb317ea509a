//! The `LANGUAGE` and `OPTIONS_GHC` pragmas at the top of a file.

use super::characters::starts_upper;
use super::fault::{BadPragma, Fault, Unsupported};
use crate::source::{Extensions, Span};

/// What GHC knows and we lack. Each has the opposite as its default, so that changes nothing.
const LACKING: &str = "AlternativeLayoutRule AlternativeLayoutRuleTransitional ApplicativeDo \
    Arrows CApiFFI CPP DoRec DuplicateRecordFields ExtendedLiterals GHCForeignImportPrim \
    ImpredicativeTypes InterruptibleFFI JavaScriptFFI LexicalNegation LinearTypes MagicHash \
    MonadComprehensions NoFieldSelectors NoListTuplePuns NumDecimals OverloadedLabels \
    OverloadedLists OverloadedRecordDot OverloadedRecordUpdate PackageImports ParallelArrays \
    QualifiedDo QuasiQuotes RebindableSyntax RecursiveDo RelaxedLayout RequiredTypeArguments Safe \
    StaticPointers TemplateHaskell TemplateHaskellQuotes TransformListComp TypeAbstractions \
    TypeData UnboxedSums UnboxedTuples UnliftedDatatypes UnliftedFFITypes UnliftedNewtypes";

/// Extensions that have no bearing on a verdict, on or off.
const WITHOUT_EFFECT: &str = "FieldSelectors ListTuplePuns RelaxedPolyRec Trustworthy Unsafe";

/// The starts of flags that govern only warnings, messages and the code that is generated.
const HARMLESS_FLAGS: &str = "-W -O -H -ddump- -dsuppress- -dno- -dppr- -dcore-lint -dcmm-lint \
    -dstg-lint -haddock -threaded -rtsopts -with-rtsopts -optc -optl -prof -auto -#include \
    -dannot-lint -dasm-lint -dlint -dlinear-core-lint -ddebug-output -debug -dshow-passes \
    -dverbose- -dsource-stats -dstg-stats -dhex-word-literals -dkeep-comments \
    -dtag-inference-checks -dunique-increment= -dinitial-unique= -eventlog -ticky -caf-all \
    -no-auto -no-caf-all -no-haddock -keep- -msse -mavx -mbmi -mfma -split-sections -g0 -g1 -g2 \
    -g3 -v0 -v1 -v2 -v3 -v4 -v5";

/// The same after `-f` or `-fno-`, and the limits of GHC's solver, for which we have our own.
const HARMLESS_FEATURES: &str = "warn- unbox- spec- specialise strictness full-laziness cse \
    state-hack ignore-asserts ignore-interface-pragmas omit- expose-all-unfoldings float-in \
    enable-rewrite-rules excess-precision liberate-case do-lambda-eta-expansion do-eta-reduction \
    case-merge dicts- simpl max- static-argument-transformation worker-wrapper unfolding- print- \
    show- diagnostics- prof- force-recomp via-C via-c asm llvm object-code pedantic-bottoms \
    pre-inlining cpr-anal late- hpc mono-pat-binds helpful-errors error-spans specialize \
    cross-module-special polymorphic-specialisation call-arity case-folding \
    catch-nonexhaustive-cases check-prim-bounds cmm- stg- regs- block-layout- dmd- exitification \
    loopification float- local-float-out fun-to-thunk opt-coercion inline-generics \
    irrefutable-tuples rewrite-rules keep- core-constant-folding num-constant-folding \
    solve-constant-dicts do-clever-arg-eta-expansion eager-blackholing info-table-map byte-code \
    code PIC write- ignore- hide-source-paths reverse-errors defer-diagnostics sort- \
    refinement-level-hole-fits abstract-refinement-hole-fits unclutter-valid-hole-fits \
    family-application-cache reduction-depth context-stack type-function-depth \
    constraint-solver-iterations givens-expansion-fuel wanteds-expansion-fuel qcs-expansion-fuel \
    history-size";

/// The starts of all other flags that GHC has.
const OTHER_FLAGS: &str = "-D -F -I -L -R -U -W -c -d -e -f -g -h -i -j -k -l -m -n -o -p -r -s -v \
    -this-unit -this-component -ticky -tmpdir -trust";

/// Old flags that switch an extension.
const EXTENSION_FLAGS: [(&str, &str); 16] = [
    ("-cpp", "CPP"),
    ("-fth", "TemplateHaskell"),
    ("-farrows", "Arrows"),
    ("-fimplicit-params", "ImplicitParams"),
    ("-fextended-default-rules", "ExtendedDefaultRules"),
    ("-fffi", "ForeignFunctionInterface"),
    ("-ffi", "ForeignFunctionInterface"),
    ("-fbang-patterns", "BangPatterns"),
    ("-fscoped-type-variables", "ScopedTypeVariables"),
    ("-fimplicit-prelude", "ImplicitPrelude"),
    ("-fno-implicit-prelude", "NoImplicitPrelude"),
    ("-fmonomorphism-restriction", "MonomorphismRestriction"),
    ("-fno-monomorphism-restriction", "NoMonomorphismRestriction"),
    ("-fallow-overlapping-instances", "OverlappingInstances"),
    ("-fallow-incoherent-instances", "IncoherentInstances"),
    ("-fallow-undecidable-instances", "UndecidableInstances"),
];

pub struct Options<'a> {
    pub text: &'a str,
    pub extensions: &'a mut Extensions,
    pub faults: &'a mut Vec<Fault>,
}

impl Options<'_> {
    /// Applies a `LANGUAGE` pragma, given the spans of the tokens in it.
    pub fn language(&mut self, pragma: Span, tokens: &[Span]) {
        let fits = |(index, span): (usize, &Span)| {
            let word = &self.text[span.range()];
            if index % 2 == 0 { starts_upper(word) } else { word == "," }
        };
        if tokens.len().is_multiple_of(2) || !tokens.iter().enumerate().all(fits) {
            return self.faults.push(Fault::new(pragma, BadPragma::NotAList));
        }
        for &span in tokens.iter().step_by(2) {
            self.switch(&self.text[span.range()], span);
        }
    }

    /// Applies the flags in `inside`, the body of an `OPTIONS_GHC` pragma.
    pub fn flags(&mut self, inside: Span) {
        let mut start = inside.start as usize;
        let mut understood = true;
        for piece in self.text[inside.range()].split_inclusive(char::is_whitespace) {
            let span = Span::new(start, start + piece.trim_end().len());
            let flag = piece.trim_end().trim_matches('"');
            start += piece.len();
            if flag.starts_with('-') {
                understood = self.flag(flag, span);
            } else if understood && !flag.is_empty() {
                self.faults.push(Fault::new(span, BadPragma::NotAFlag(flag.to_owned())));
            }
        }
    }

    /// Returns whether the flag is known to take no argument.
    fn flag(&mut self, flag: &str, span: Span) -> bool {
        let old = EXTENSION_FLAGS.iter().find(|(old, _)| *old == flag).map(|(_, name)| *name);
        if let Some(name) = flag.strip_prefix("-X").or(old) {
            self.switch(name, span);
            return true;
        }
        let starts = |list: &str, text: &str| list.split(' ').any(|start| text.starts_with(start));
        let feature = flag.strip_prefix("-fno-").or(flag.strip_prefix("-f"));
        let harmless = matches!(flag, "-w" | "-g" | "-v")
            || starts(HARMLESS_FLAGS, flag) && !flag.starts_with("-Werror")
            || feature.is_some_and(|feature| starts(HARMLESS_FEATURES, feature));
        if !harmless && !starts(OTHER_FLAGS, flag) {
            self.faults.push(Fault::new(span, BadPragma::UnknownFlag(flag.to_owned())));
        } else if !harmless {
            self.faults.push(Fault::new(span, Unsupported::Flag(flag.to_owned())));
        }
        harmless && flag != "-#include"
    }

    fn switch(&mut self, word: &str, span: Span) {
        let listed = |list: &str, word: &str| list.split(' ').any(|name| name == word);
        // The modes of Safe Haskell have no opposites.
        let negated =
            word.strip_prefix("No").filter(|name| !listed("Safe Trustworthy Unsafe", name));
        if self.extensions.switch(word).is_ok()
            || listed(WITHOUT_EFFECT, word)
            || !listed(LACKING, word)
                && negated.is_some_and(|name| listed(LACKING, name) || listed(WITHOUT_EFFECT, name))
        {
            return;
        }
        self.faults.push(if listed(LACKING, word) {
            Fault::new(span, Unsupported::Extension(word.to_owned()))
        } else {
            Fault::new(span, BadPragma::UnknownExtension(word.to_owned()))
        });
    }
}
