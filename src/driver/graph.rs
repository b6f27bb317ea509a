//! The upsweep: checking the files that wait for their imports, in parallel along the import graph.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::summary::{Done, Summary};
use super::workers;
use super::world::Module;
use crate::source::Name;
use crate::wording::ImportFault;

type Finish<'a, T> = dyn Fn(Summary, Vec<Option<Arc<Module>>>) -> Done<T> + Sync + 'a;

/// An edge leads from a file to one that it imports.
type Graph = DiGraph<(), ()>;

struct Node<T> {
    summary: Mutex<Option<Summary>>,
    /// How many of its imports are not done yet.
    waiting: AtomicUsize,
    module: OnceLock<Arc<Module>>,
    done: Mutex<Option<Done<T>>>,
}

struct Schedule<'a, T> {
    graph: Graph,
    nodes: Vec<Node<T>>,
    by_origin: FxHashMap<Name, NodeIndex>,
    /// The strongly connected component of each node.
    component: Vec<usize>,
    checked: &'a FxHashMap<Name, Arc<Module>>,
    finish: &'a Finish<'a, T>,
}

/// Finishes each summary after its dependencies, which are among `summaries` or already `checked`.
pub fn upsweep<T: Send>(
    mut summaries: Vec<Summary>,
    checked: &FxHashMap<Name, Arc<Module>>,
    finish: &Finish<'_, T>,
) -> Vec<Done<T>> {
    let mut graph = Graph::new();
    let mut by_origin = FxHashMap::default();
    for summary in &summaries {
        let node = graph.add_node(());
        by_origin.entry(summary.origin).or_insert(node);
    }
    for (node, summary) in graph.node_indices().zip(&summaries) {
        let targets =
            summary.dependencies.iter().filter_map(|import| by_origin.get(&import.origin));
        graph.extend_with_edges(targets.map(|&target| (node, target)));
    }
    let components = kosaraju_scc(&graph);
    let mut component = vec![0; summaries.len()];
    for (number, members) in components.iter().enumerate() {
        members.iter().for_each(|member| component[member.index()] = number);
    }
    for members in &components {
        report_cycle(&graph, members, &component, &by_origin, &mut summaries);
    }
    let graph = graph.filter_map(
        |_, ()| Some(()),
        |edge, ()| {
            let (from, to) = graph.edge_endpoints(edge)?;
            (component[from.index()] != component[to.index()]).then_some(())
        },
    );
    let nodes = graph.node_indices().zip(summaries).map(|(node, summary)| Node {
        summary: Mutex::new(Some(summary)),
        waiting: AtomicUsize::new(graph.neighbors_directed(node, Outgoing).count()),
        module: OnceLock::new(),
        done: Mutex::new(None),
    });
    Schedule { nodes: nodes.collect(), graph, by_origin, component, checked, finish }.run()
}

/// Gives each member of a component that is a cycle an obstacle that shows one.
fn report_cycle(
    graph: &Graph,
    members: &[NodeIndex],
    component: &[usize],
    by_origin: &FxHashMap<Name, NodeIndex>,
    summaries: &mut [Summary],
) {
    let Some(&first) = members.iter().min() else { return };
    let is_member = |node: NodeIndex| component[node.index()] == component[first.index()];
    let Some(cycle) = shortest_cycle(graph, first, is_member) else { return };
    let name = |node: &NodeIndex| summaries[node.index()].name.map_or("Main", |n| n.value.as_str());
    let names: Vec<_> = cycle.iter().map(name).collect();
    let places: FxHashMap<_, _> = cycle.iter().zip(0..).map(|(&node, at)| (node, at)).collect();
    for member in members {
        let place = places.get(member).copied();
        let leads_on = |target: NodeIndex| match place {
            Some(place) => target == cycle[(place + 1) % cycle.len()],
            None => is_member(target),
        };
        let summary = &mut summaries[member.index()];
        let mut imports = summary.dependencies.iter();
        let import = imports.find(|i| by_origin.get(&i.origin).is_some_and(|&to| leads_on(to)));
        let Some(import) = import.map(|import| import.module) else { continue };
        let fault = ImportFault::Cycle { modules: &names, start: place.unwrap_or(0) };
        summary.obstacles.push(fault.diagnostic(import));
    }
}

fn shortest_cycle(
    graph: &Graph,
    first: NodeIndex,
    is_member: impl Fn(NodeIndex) -> bool,
) -> Option<Vec<NodeIndex>> {
    let (mut queue, mut importer) = (VecDeque::from([first]), FxHashMap::default());
    while let Some(node) = queue.pop_front() {
        for next in graph.neighbors(node).filter(|&next| is_member(next)) {
            if next == first {
                let back = std::iter::successors(Some(node), |node| importer.get(node).copied());
                return Some(back.collect::<Vec<_>>().into_iter().rev().collect());
            }
            importer.entry(next).or_insert_with(|| {
                queue.push_back(next);
                node
            });
        }
    }
    None
}

impl<T: Send> Schedule<'_, T> {
    fn run(self) -> Vec<Done<T>> {
        let mut ready: Vec<_> = self.graph.externals(Outgoing).collect();
        // Threads are of no use until two files are ready at once.
        while let Some(&node) = ready.last() {
            if let Some(pool) = workers::pool(ready.len()) {
                pool.scope(|scope| ready.drain(..).for_each(|node| self.spawn(scope, node)));
            } else {
                ready.pop();
                ready.extend(self.finish(node));
            }
        }
        let done = self.nodes.into_iter().map(|node| node.done.into_inner());
        done.filter_map(|done| done.unwrap_or_else(PoisonError::into_inner)).collect()
    }

    fn spawn<'s>(&'s self, scope: &rayon::Scope<'s>, node: NodeIndex) {
        scope.spawn(move |scope| {
            self.finish(node).into_iter().for_each(|next| self.spawn(scope, next));
        });
    }

    /// Checks one file, and gives those that waited for nothing else.
    fn finish(&self, index: NodeIndex) -> Vec<NodeIndex> {
        let node = &self.nodes[index.index()];
        let summary = node.summary.lock().unwrap_or_else(PoisonError::into_inner).take();
        let Some(summary) = summary else { return Vec::new() };
        let imports = summary.dependencies.iter().map(|import| self.module(index, import.origin));
        let imports = imports.collect();
        let done = (self.finish)(summary, imports);
        node.module.get_or_init(|| done.module.clone());
        *node.done.lock().unwrap_or_else(PoisonError::into_inner) = Some(done);
        let is_ready = |importer: &NodeIndex| {
            self.nodes[importer.index()].waiting.fetch_sub(1, Ordering::AcqRel) == 1
        };
        self.graph.neighbors_directed(index, Incoming).filter(is_ready).collect()
    }

    /// `None` within a cycle, where it would depend on timing whether the module is there.
    fn module(&self, importer: NodeIndex, origin: Name) -> Option<Arc<Module>> {
        match self.by_origin.get(&origin).map(|node| node.index()) {
            Some(node) if self.component[node] == self.component[importer.index()] => None,
            Some(node) => self.nodes[node].module.get().cloned(),
            None => self.checked.get(&origin).cloned(),
        }
    }
}
