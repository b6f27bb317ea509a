//! Groups of mutually dependent things, in the order in which they must be checked.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use smallvec::SmallVec;

/// A strongly connected component.
#[derive(Clone, Debug)]
pub struct Group {
    /// In source order.
    pub members: SmallVec<[u32; 2]>,
    pub recursive: bool,
}

/// Groups `count` things; an edge says that the first needs the second. What is needed comes first.
pub fn ordered(count: usize, edges: &[(u32, u32)]) -> Vec<Group> {
    let mut needs_itself = SmallVec::<[bool; 16]>::from_elem(false, count);
    for &(from, to) in edges {
        needs_itself[from as usize] |= from == to;
    }
    let group = |members: SmallVec<[u32; 2]>| Group {
        recursive: members.len() > 1 || needs_itself[members[0] as usize],
        members,
    };
    if edges.iter().all(|(from, to)| to <= from) {
        return (0..count as u32).map(|member| group(SmallVec::from_slice(&[member]))).collect();
    }
    // Kosaraju's algorithm needs no recursion. It yields later nodes first, so number them backwards.
    let mirror = |index: u32| count as u32 - 1 - index;
    let mut graph = DiGraph::<(), ()>::with_capacity(count, edges.len());
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(edges.iter().map(|&(from, to)| (mirror(from), mirror(to))));
    let members = |component: Vec<NodeIndex>| {
        let mut members: SmallVec<[u32; 2]> =
            component.iter().map(|node| mirror(node.index() as u32)).collect();
        members.sort_unstable();
        members
    };
    kosaraju_scc(&graph).into_iter().map(members).map(group).collect()
}

#[test]
fn what_is_needed_comes_first() {
    let groups = ordered(5, &[(0, 3), (3, 1), (1, 3), (4, 4)]);
    let groups: Vec<_> =
        groups.iter().map(|group| (group.members.to_vec(), group.recursive)).collect();
    assert_eq!(groups, [(vec![2], false), (vec![1, 3], true), (vec![0], false), (vec![4], true)]);
}
