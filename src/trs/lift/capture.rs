//! Closing the rules: a lifted symbol takes, as its first arguments, the variables from outside
//! that it uses itself or needs for the symbols that it mentions.

use rustc_hash::FxHashSet;

use crate::trs::flat::{Limit, Node, NodeId, Role, Slot, SymbolId, System};

/// A symbol and the position of one of its rules.
type Place = (SymbolId, usize);

pub fn close(system: &mut System) -> Result<(), Limit> {
    let captured = captured(system)?;
    let slots: Vec<NodeId> =
        (0..system.slots.len()).map(|it| system.nodes.add(Node::Variable(Slot::new(it)))).collect();
    let captured: Vec<Vec<NodeId>> =
        captured.iter().map(|own| own.iter().map(|slot| slots[slot.index()]).collect()).collect();
    let mut room = Limit::SYSTEM_SIZE;
    let mut spend = |size| {
        room = room.checked_sub(size).ok_or(Limit::SystemSize)?;
        Ok(())
    };
    for id in (0..system.nodes.len()).map(NodeId::new) {
        if let mention @ Node::Symbol(occurrence) = system.nodes[id]
            && let arguments @ [_, ..] = &captured[occurrence.symbol.index()][..]
        {
            spend(arguments.len())?;
            let head = system.nodes.add(mention);
            system.nodes[id] = Node::Forward(system.apply(head, arguments));
        }
    }
    for (index, arguments) in captured.iter().enumerate() {
        let symbol = &mut system.symbols[SymbolId::new(index)];
        spend(arguments.len() * symbol.rules.len())?;
        symbol.arity += arguments.len();
        for rule in &mut symbol.rules {
            rule.patterns.splice(..0, arguments.iter().copied());
        }
    }
    system.arrange();
    system.check_size()
}

/// By symbol, the variables that it captures, outermost first.
fn captured(system: &System) -> Result<Vec<Vec<Slot>>, Limit> {
    let mut bound: FxHashSet<(Place, Slot)> = FxHashSet::default();
    let mut mentions: Vec<Vec<Place>> = vec![Vec::new(); system.symbols.len()];
    // Each variable that a rule uses, and that its own left side may not bind.
    let mut needs: Vec<(Place, Slot)> = Vec::new();
    let mut room = 0..Limit::SYSTEM_SIZE;
    for (id, symbol) in system.symbols.iter() {
        for (position, rule) in symbol.rules.iter().enumerate() {
            let place = (id, position);
            for leaf in system.leaves(&rule.patterns) {
                if let Node::Variable(slot) = leaf {
                    bound.insert((place, slot));
                }
            }
            for leaf in system.leaves(&[rule.right]) {
                room.next().ok_or(Limit::SystemSize)?;
                match leaf {
                    Node::Variable(slot) => needs.push((place, slot)),
                    Node::Symbol(it) if system.symbols[it.symbol].role == Role::Lifted => {
                        mentions[it.symbol.index()].push(place)
                    }
                    _ => {}
                }
            }
        }
    }
    let (mut captured, mut seen) = (vec![Vec::new(); system.symbols.len()], FxHashSet::default());
    while let Some((place @ (symbol, _), slot)) = needs.pop() {
        if !bound.contains(&(place, slot)) && seen.insert((symbol, slot)) {
            let users = &mentions[symbol.index()];
            room.nth(users.len()).ok_or(Limit::SystemSize)?;
            captured[symbol.index()].push(slot);
            needs.extend(users.iter().map(|&user| (user, slot)));
        }
    }
    captured.iter_mut().for_each(|slots| slots.sort_unstable());
    Ok(captured)
}
