//! Algorithms on directed graphs. None recurses, since a grammar may be any size.

use super::{BitSet, Id, IdVec};

/// The successors of each node.
pub type Graph<I> = IdVec<I, Vec<I>>;

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = Graph::filled(Vec::new(), graph.len());
    for (from, targets) in graph.entries() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

/// The nodes that the roots reach, each after those that it leads to (except round a cycle).
pub fn postorder<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut seen = BitSet::default();
    let mut order = Vec::new();
    for root in roots {
        visit(graph, root, &mut seen, &mut order);
    }
    order
}

pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> BitSet<I> {
    postorder(graph, roots).into_iter().collect()
}

fn visit<I: Id>(graph: &Graph<I>, root: I, seen: &mut BitSet<I>, order: &mut Vec<I>) {
    if !seen.insert(root) {
        return;
    }
    let mut path = vec![(root, 0)];
    while let Some((node, edge)) = path.last_mut() {
        if let Some(&next) = graph[*node].get(*edge) {
            *edge += 1;
            if seen.insert(next) {
                path.push((next, 0));
            }
        } else {
            order.push(*node);
            path.pop();
        }
    }
}

/// The strongly connected components, each after those that it leads to.
pub struct Components<I> {
    pub members: Vec<Vec<I>>,
    pub of: IdVec<I, usize>,
}

impl<I: Id> Components<I> {
    /// Kosaraju's algorithm.
    pub fn new(graph: &Graph<I>) -> Self {
        let mut seen = BitSet::default();
        let mut members = Vec::new();
        let mut of = IdVec::filled(0, graph.len());
        for root in postorder(&reversed(graph), graph.ids()).into_iter().rev() {
            let mut component = Vec::new();
            visit(graph, root, &mut seen, &mut component);
            if !component.is_empty() {
                component.sort_by_key(|node| node.index());
                for &node in &component {
                    of[node] = members.len();
                }
                members.push(component);
            }
        }
        Self { members, of }
    }

    pub fn together(&self, a: I, b: I) -> bool {
        self.of[a] == self.of[b]
    }

    /// The components that hold a cycle.
    pub fn cyclic<'a>(&'a self, graph: &'a Graph<I>) -> impl Iterator<Item = &'a [I]> {
        let is_cyclic = |nodes: &&[I]| nodes.len() > 1 || graph[nodes[0]].contains(&nodes[0]);
        self.members.iter().map(Vec::as_slice).filter(is_cyclic)
    }
}

/// Adds to each node's set the sets of all that it reaches, with one union for each edge.
pub fn propagate<I: Id, T: Id>(graph: &Graph<I>, sets: &mut IdVec<I, BitSet<T>>) {
    for component in Components::new(graph).members {
        let mut union = BitSet::default();
        for &node in &component {
            union.add_all(&sets[node]);
            for &next in &graph[node] {
                union.add_all(&sets[next]);
            }
        }
        for &node in &component {
            sets[node] = union.clone();
        }
    }
}

/// A shortest cycle through `start`, which comes first and is not repeated.
pub fn shortest_cycle<I: Id>(graph: &Graph<I>, start: I) -> Option<Vec<I>> {
    let mut came_from = std::collections::HashMap::new();
    let mut queue = std::collections::VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &next in &graph[node] {
            if next == start {
                let mut cycle: Vec<I> =
                    std::iter::successors(Some(node), |node| came_from.get(node).copied())
                        .collect();
                cycle.reverse();
                return Some(cycle);
            }
            came_from.entry(next).or_insert_with(|| {
                queue.push_back(next);
                node
            });
        }
    }
    None
}
