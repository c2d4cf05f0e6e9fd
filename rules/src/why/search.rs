//! One pass of branch and bound over the placements of a rule.

use portwright_graphs::{EdgeId, NodeId, Port};
use smallvec::SmallVec;

use super::candidates::{Candidates, age};
use super::cost::{Assessor, Cost, EMPTY, MISSING, NAME_CONFLICT, ONLY_FAULTS, OTHER_PORT, POSITION};
use super::order::{Choice, Stage};
use super::{MAX_COUNT, MAX_EXAMPLES};
use crate::Fault;
use crate::pattern::{EdgeAt, PortAt, Slot};

/// How many more edges of a node a pass follows for each unit of its width.
const EDGES_PER_WIDTH: usize = 32;

/// A decision for every slot. The lesser of two is the nearer to a match.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Placement {
    pub cost: Cost,
    ages: Vec<u64>,
    pub slots: Vec<u32>,
}

/// What a pass is for.
#[derive(Clone, Copy)]
pub(super) enum Goal<'g> {
    /// Every match, and the nearest place where nothing is wrong but a fault.
    Count,
    /// Any placement on these nodes.
    Complete(&'g [u32]),
    /// A nearer placement, trying for each node at most `width` candidates that no edge leads to.
    Improve { width: usize },
}

/// Why a pass ended early.
enum Stop {
    Enough,
    Interrupted(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Interrupted(fault)
    }
}

/// What the passes have found so far.
#[derive(Default)]
pub(super) struct Findings {
    pub count: usize,
    /// The least matches of those counted, in order.
    pub examples: Vec<Placement>,
    /// The least placement that was not counted as a match.
    pub nearest: Option<Placement>,
}

/// How much of its ground a pass covered.
#[derive(Clone, Copy)]
pub(super) enum Coverage {
    All,
    /// All but some branches that were too wide, none of which costs less than this.
    Below(Cost),
    /// It reached its goal, or the end of its budget, first.
    Part,
}

/// The state of a pass.
pub(super) struct Pass<'p, 'a> {
    assessor: &'p mut Assessor<'a>,
    findings: &'p mut Findings,
    candidates: &'p [Candidates],
    stages: &'p [Stage],
    goal: Goal<'p>,
    /// The age of each decided node, and the least possible for the others.
    ages: Vec<u64>,
    /// How many more nodes must go without a host node.
    shortage: usize,
    work_limit: usize,
    cheapest_cut: Option<Cost>,
}

type Flow = Result<(), Stop>;

impl<'p, 'a> Pass<'p, 'a> {
    pub fn new(
        assessor: &'p mut Assessor<'a>,
        findings: &'p mut Findings,
        candidates: &'p [Candidates],
        stages: &'p [Stage],
        goal: Goal<'p>,
    ) -> Self {
        assessor.slots.fill(EMPTY);
        let ages = candidates.iter().map(|candidates| candidates.oldest).collect();
        Self {
            assessor,
            findings,
            candidates,
            stages,
            goal,
            ages,
            shortage: 0,
            work_limit: 0,
            cheapest_cut: None,
        }
    }

    /// Searches until the assessor's work reaches `work_limit`. Every placement lacks `shortage`
    /// nodes, and costs `base` before any decision.
    pub fn run(mut self, base: Cost, shortage: usize, work_limit: usize) -> Result<Coverage, Fault> {
        (self.shortage, self.work_limit) = (shortage, work_limit);
        match self.descend(0, base) {
            Ok(()) => Ok(self.cheapest_cut.map_or(Coverage::All, Coverage::Below)),
            Err(Stop::Enough) => Ok(Coverage::Part),
            Err(Stop::Interrupted(fault)) => Err(fault),
        }
    }

    fn descend(&mut self, depth: usize, cost: Cost) -> Flow {
        let bound = cost + self.floor(depth);
        if !self.is_promising(bound) {
            return Ok(());
        }
        let Some(stage) = self.stages.get(depth) else { return self.record(cost) };
        match &stage.choice {
            Choice::Node { links } => {
                self.choose_node(depth, cost, bound, links)?;
                self.ages[stage.slot] = self.candidates[stage.slot].oldest;
            }
            Choice::Port { owner } => self.choose_port(depth, cost, *owner)?,
            Choice::Edge(wanted) => self.choose_edge(depth, cost, bound, *wanted)?,
        }
        Ok(())
    }

    /// Takes one option at a stage, and searches on from it.
    fn take(&mut self, depth: usize, element: u32, cost: Cost) -> Flow {
        let stage = &self.stages[depth];
        self.assessor.work += 1;
        self.assessor.interrupt.check()?;
        if self.assessor.work > self.work_limit {
            return Err(Stop::Enough);
        }
        self.assessor.slots[stage.slot] = element;
        if let Some(own) = self.ages.get_mut(stage.slot) {
            *own = age(self.assessor.graph, self.assessor.node(stage.slot));
        }
        if self.is_promising(cost) {
            let price = self.assessor.price(&stage.tests)?;
            self.descend(depth + 1, cost + price)?;
        }
        self.assessor.slots[stage.slot] = EMPTY;
        Ok(())
    }

    /// The least that the stages from `depth` on can cost.
    fn floor(&self, depth: usize) -> Cost {
        let Some(stage) = self.stages.get(depth) else { return 0 };
        let mut nodes = (0..self.ages.len()).filter_map(|slot| self.assessor.node(slot));
        let outside =
            stage.position_is_out_of_reach && !nodes.any(|node| self.assessor.graph.in_position(node));
        stage.floor + if outside { POSITION } else { 0 }
    }

    /// The most that a placement may cost and still be of interest.
    fn ceiling(&self) -> Cost {
        match (self.goal, &self.findings.nearest) {
            (Goal::Count, _) => ONLY_FAULTS,
            (Goal::Improve { .. }, Some(nearest)) => nearest.cost,
            _ => Cost::MAX,
        }
    }

    fn is_promising(&self, bound: Cost) -> bool {
        match (self.goal, &self.findings.nearest) {
            (Goal::Improve { .. }, Some(nearest)) => (bound, &self.ages) < (nearest.cost, &nearest.ages),
            _ => bound <= self.ceiling(),
        }
    }

    fn width(&self) -> usize {
        match self.goal {
            Goal::Improve { width } => width,
            _ => usize::MAX,
        }
    }

    fn cut(&mut self, bound: Cost) {
        self.cheapest_cut = Some(self.cheapest_cut.map_or(bound, |cheapest| cheapest.min(bound)));
    }

    fn record(&mut self, cost: Cost) -> Flow {
        let found = Placement { cost, ages: self.ages.clone(), slots: self.assessor.slots.clone() };
        let findings = &mut *self.findings;
        if matches!(self.goal, Goal::Count) && cost == 0 {
            findings.count += 1;
            findings.examples.insert(findings.examples.partition_point(|example| *example < found), found);
            findings.examples.truncate(MAX_EXAMPLES);
            return if findings.count > MAX_COUNT { Err(Stop::Enough) } else { Ok(()) };
        }
        if findings.nearest.as_ref().is_none_or(|nearest| found < *nearest) {
            findings.nearest = Some(found);
        }
        if matches!(self.goal, Goal::Complete(_)) { Err(Stop::Enough) } else { Ok(()) }
    }

    /// Tries the nodes that edges lead to, then the others, and then, in a shortage, none.
    fn choose_node(&mut self, depth: usize, cost: Cost, bound: Cost, links: &[PortAt]) -> Flow {
        let (graph, slot) = (self.assessor.graph, self.stages[depth].slot);
        if let Goal::Complete(nodes) = self.goal {
            return self.take(depth, nodes[slot], cost);
        }
        let neighbours = self.neighbours(slot, bound, links);
        for node in &neighbours {
            self.take(depth, node.0, cost)?;
        }
        let candidates = &self.candidates[slot];
        let unlinked = bound - candidates.floor() + MISSING * links.len() as Cost;
        let is_linked = links.iter().any(|link| self.assessor.is_filled(link.node));
        let mut width = if depth == 0 { usize::MAX } else { self.width().max(usize::from(!is_linked)) };
        for &(own_cost, node) in candidates.ranked.iter() {
            self.assessor.work += 1;
            self.ages[slot] = age(graph, Some(node));
            if !self.is_promising(unlinked + own_cost) {
                break;
            }
            if self.is_taken(node) || neighbours.binary_search(&node).is_ok() {
                continue;
            }
            if width == 0 {
                self.cut(unlinked + own_cost);
                break;
            }
            width -= 1;
            self.take(depth, node.0, cost)?;
        }
        if self.shortage > 0 && candidates.ranked.len() < self.candidates.len() {
            self.shortage -= 1;
            self.take(depth, EMPTY, cost)?;
            self.shortage += 1;
        }
        Ok(())
    }

    fn is_taken(&self, node: NodeId) -> bool {
        self.assessor.slots[..self.ages.len()].contains(&node.0)
    }

    /// The free candidates for `slot` that an edge joins to the node of one of the `links`, in order.
    fn neighbours(&mut self, slot: Slot, bound: Cost, links: &[PortAt]) -> SmallVec<[NodeId; 8]> {
        let (graph, types) = (self.assessor.graph, self.assessor.rule.pattern.types(slot));
        let slack = self.ceiling() - bound;
        let reach = self.width().saturating_add(1).saturating_mul(EDGES_PER_WIDTH);
        // If no link can be missing, any one of them leads to every candidate.
        let narrowest =
            links.iter().min_by_key(|link| self.degree(**link, slack)).filter(|_| slack < MISSING);
        let mut nodes = SmallVec::new();
        for link in narrowest.map_or(links, std::slice::from_ref) {
            for port in self.ports(*link, slack) {
                if graph.degree(port) > reach {
                    self.cut(bound);
                }
                self.assessor.work += 1 + graph.degree(port).min(reach);
                let far = graph.ends_at(port).take(reach).map(|end| end.opposite());
                let far = far.filter(|end| types.is_some_and(|types| types.contains(graph.type_at(*end))));
                nodes.extend(far.map(|end| graph.port_of(end).node).filter(|node| !self.is_taken(*node)));
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// Where to look for an edge that should be at `end`: there, or if `slack` allows, all round its node.
    fn ports(&self, end: PortAt, slack: Cost) -> impl Iterator<Item = Port> + use<> {
        let exact = if slack < OTHER_PORT { self.assessor.port(end) } else { None };
        let node = self.assessor.node(end.node).filter(|_| exact.is_none());
        exact.into_iter().chain(node.map(|node| self.assessor.graph.ports(node)).into_iter().flatten())
    }

    fn degree(&self, end: PortAt, slack: Cost) -> usize {
        self.ports(end, slack).map(|port| self.assessor.graph.degree(port)).sum()
    }

    fn choose_port(&mut self, depth: usize, cost: Cost, owner: Slot) -> Flow {
        let graph = self.assessor.graph;
        let node_type =
            self.assessor.node(owner).map(|node| graph.signature().node_type(graph.node_type(node)));
        let ports = node_type.map_or(&[][..], |node_type| &node_type.ports);
        if ports.is_empty() {
            return self.take(depth, EMPTY, cost + NAME_CONFLICT);
        }
        ports.iter().try_for_each(|port| self.take(depth, port.name.0, cost))
    }

    /// Tries the free edges between the two nodes, best fit first, and then none.
    fn choose_edge(&mut self, depth: usize, cost: Cost, bound: Cost, wanted: EdgeAt) -> Flow {
        let (graph, slack) = (self.assessor.graph, self.ceiling() - bound);
        let mut ends = [wanted.tail, wanted.head].map(|end| (self.degree(end, slack), end));
        ends.sort_by_key(|(degree, _)| *degree);
        let [(degree, near), (_, far)] = ends;
        self.assessor.work += degree;
        let assessor = &*self.assessor;
        let ends = self.ports(near, slack).flat_map(|port| graph.ends_at(port));
        let joining = ends.filter(|end| Some(graph.port_of(end.opposite()).node) == assessor.node(far.node));
        let free = joining.map(|end| end.edge()).filter(|edge| !assessor.uses_edge(*edge));
        let mut options: SmallVec<[(Cost, EdgeId); 4]> =
            free.map(|edge| (assessor.fit(wanted, edge).cost(), edge)).collect();
        options.sort_unstable();
        options.dedup();
        options.push((MISSING, EdgeId(EMPTY)));
        let mut affordable = options.into_iter().take_while(|(price, _)| *price <= slack);
        affordable.try_for_each(|(price, edge)| self.take(depth, edge.0, cost + price))
    }
}
