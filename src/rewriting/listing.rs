//! The type environment and the rules, for a person to read.

use super::{Limit, Module};
use crate::trs::Renderer;
use crate::trs::flat::{Builder, Home, Node, Overlaps, Role, SymbolId, System};
use crate::types::{Part, Quantified, Synonyms, Type, World, print};

/// How many of the earlier rules that one rule overlaps are named.
const NAMED_OVERLAPS: usize = 10;

struct Listing<'a> {
    system: &'a System,
    world: &'a dyn World,
    module: Module<'a>,
    lines: Vec<String>,
}

pub fn listing(system: &System, world: &dyn World, module: Module) -> Result<String, Limit> {
    let mut listing = Listing { system, world, module, lines: Vec::new() };
    listing.environment()?;
    let overlaps = listing.rules()?;
    if overlaps.is_empty() {
        listing.lines.push("\nNo rules overlap.".to_owned());
    } else {
        listing.section(
            "Overlaps: Haskell takes the first rule that matches, and a TRS any",
            overlaps,
        );
        listing
            .lines
            .push("  `--disjoint` splits the patterns so that they do not overlap.".into());
    }
    Ok(listing.lines.join("\n") + "\n")
}

impl Listing<'_> {
    fn section(&mut self, heading: &str, lines: Vec<String>) {
        if !lines.is_empty() {
            self.lines.push(format!("\n{heading}"));
            self.lines.extend(lines);
        }
    }

    fn environment(&mut self) -> Result<(), Limit> {
        let system = self.system;
        let mut is_used = vec![false; system.symbols.len()];
        for leaf in system.rules().flat_map(|(_, rule)| system.leaves(&rule.sides())) {
            if let Node::Symbol(occurrence) = leaf {
                is_used[occurrence.symbol.index()] = true;
            }
        }
        let origin = self.module.program.origin;
        let with_role = |role| {
            let all = system.symbols.iter().filter(|(id, symbol)| {
                symbol.role == role && (is_used[id.index()] || symbol.entity.origin == origin)
            });
            all.map(|(id, _)| id).collect::<Vec<_>>()
        };
        let has_type =
            |id: &SymbolId| matches!(system.symbols[*id].role, Role::Defined | Role::Lifted);
        let mut interpreted = with_role(Role::Constructor);
        interpreted.extend(system.order.iter().copied().filter(has_type));
        let mut room = Limit::SYSTEM_SIZE;
        self.lines.push("Type environment Γ".to_owned());
        self.lines.extend(self.signatures(&interpreted, &mut room)?);
        for (role, what) in [(Role::Imported, "imported values"), (Role::Method, "class methods")] {
            let signatures = self.signatures(&with_role(role), &mut room)?;
            self.section(&format!("Uninterpreted {what}"), signatures);
        }
        Ok(())
    }

    fn signatures(&self, symbols: &[SymbolId], room: &mut usize) -> Result<Vec<String>, Limit> {
        /// The length of a type's text that counts as one symbol.
        const BYTES: usize = 8;
        let signature = |&id: &SymbolId| {
            let (entity, name) = (self.system.symbols[id].entity, self.system.name(id));
            let name =
                if entity.name.is_operator() { format!("({name})") } else { name.to_owned() };
            let Some(value) = self.world.value(entity).filter(|it| !it.scheme.has_error()) else {
                return Ok(format!("  {name} has no type that its rules alone would give"));
            };
            let written = print(&prenex(&value.scheme), self.module.naming, Synonyms::Keep);
            let written = written.map_err(|_| Limit::Types)?;
            *room = room.checked_sub(written.len() / BYTES).ok_or(Limit::Types)?;
            Ok(format!("  {name} :: {written}"))
        };
        symbols.iter().map(signature).collect()
    }

    /// Lists the rules by number, and gives a line for each that overlaps an earlier one.
    fn rules(&mut self) -> Result<Vec<String>, Limit> {
        let (system, program) = (self.system, self.module.program);
        let width = system.rules().count().to_string().len() + 2;
        let mut renderer = Renderer::new(program, self.world, self.module.naming);
        let mut heading = |home| match home {
            Home::Class(at) => {
                format!("\nclass {}, by default", program.type_declarations[at].name.value)
            }
            Home::Instance(at) => {
                format!("\ninstance {}", renderer.instance_head(&program.instances[at]))
            }
        };
        let (mut finder, mut overlaps) = (Overlaps::default(), Vec::new());
        let (mut first, mut current) = (1, None);
        self.lines.push("\nRules R".to_owned());
        for &id in &system.order {
            let (symbol, mut head) = (&system.symbols[id], id);
            if let Role::Implementation { method, home } = symbol.role {
                head = method;
                self.lines.extend((current.replace(home) != Some(home)).then(|| heading(home)));
            }
            for ((rule, earlier), number) in
                symbol.rules.iter().zip(finder.of(system, id)?).zip(first..)
            {
                let text = Builder::new(system).show_rule(self.world, head, rule);
                self.lines.push(format!("{number:width$}  {text}"));
                if !earlier.is_empty() {
                    let (name, others) = (system.name(head), numbers(&earlier, first));
                    overlaps.push(format!("  rule {number} of `{name}` overlaps {others}"));
                }
            }
            first += symbol.rules.len();
        }
        Ok(overlaps)
    }
}

/// A method's type with its own variables and constraints beside those of its class.
fn prenex(scheme: &Type) -> Type {
    let ((outer, given, inner), mut merged) = (scheme.quantified(), scheme.clone());
    if let Part::Forall(own) = &scheme[inner] {
        let (variables, context) =
            ([outer, &own.variables].concat().into(), [given, &own.context].concat().into());
        let whole = Quantified { variables, context, body: own.body };
        merged.root = merged.parts.add(Part::Forall(Box::new(whole)));
    }
    merged
}

/// "rule 1", "rules 1, 2 and 4".
fn numbers(positions: &[usize], first: usize) -> String {
    let (named, others) = positions.split_at(positions.len().min(NAMED_OVERLAPS));
    let mut words: Vec<_> = named.iter().map(|position| (first + position).to_string()).collect();
    words.extend((!others.is_empty()).then(|| format!("{} more", others.len())));
    match words.split_last() {
        Some((last, before @ [_, ..])) => format!("rules {} and {last}", before.join(", ")),
        _ => format!("rule {}", words.concat()),
    }
}
