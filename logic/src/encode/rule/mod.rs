//! Writing the rule of a plain clause.
//!
//! The rule matches the goal in hand and puts the clause's goals in its place. A variable of the head is
//! passed on by bridging the port where it first occurs. What else the head asks of the goal's arguments
//! becomes `Unify` goals, unless the rule is a shortcut that matches or builds it directly.

mod fold;

use portwright_graphs::Value;
use portwright_rules::syntax::{BinaryOp, Expr, Item, ItemKind, Name, PortRef, RuleDecl};
use rustc_hash::FxHashMap;

use super::body::{Goal, Plain};
use super::items::{self, arg, binary, literal, port, refer, variable};
use crate::graph::{Kind, compound_type_name, number_as_node};
use crate::term::{NIL, Term, deeper};

const GOAL: &str = "g";
const CONSUMED: &str = "old";
const NEXT_GOAL: &str = "n";

/// The `name` of every variable's node.
const UNBOUND: &str = "_";

/// The place of a part of a head, as the argument taken at each level.
pub(super) type Path = Vec<usize>;

/// What a shortcut expects where its clause's head has a functor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    /// That functor.
    Read,
    /// A variable, to bind.
    Write,
}

/// Which of a clause's rules to write.
#[derive(Clone, Debug, Default)]
pub(super) struct Case {
    pub modes: Vec<(Path, Mode)>,
    /// Whether the rule itself does the arithmetic that the body starts with.
    pub folds: bool,
    /// Whether the two integers that it reads are one node.
    pub is_aliased: bool,
    /// An argument that it reads and deletes, so that a new term can take its storage. The dangling condition
    /// lets it match only where nothing else refers to that.
    pub consumed: Option<usize>,
    /// The arguments at which the rule does not match another functor. The first is the one to index on.
    pub guarded: Vec<usize>,
}

/// A rule, and what it took on itself.
pub(super) struct Written {
    pub rule: RuleDecl,
    pub sums_folded: usize,
    pub integers_read: usize,
}

/// Where a variable's value is.
#[derive(Clone, Debug)]
enum Home {
    /// At the end of the edge of one of the `pointers`.
    Pointer(usize),
    Node(String),
}

/// An argument port of the left side, whose edge is not matched.
struct Pointer {
    port: PortRef,
    /// The ports that are to lead where it does; `None` once its edge is matched after all.
    uses: Option<Vec<PortRef>>,
}

struct Writer<'a> {
    clause: &'a Plain,
    case: &'a Case,
    /// Whether to spare the goal `X = T` where X is new.
    substitutes: bool,
    left: Vec<Item>,
    right: Vec<Item>,
    homes: FxHashMap<u64, Home>,
    pointers: Vec<Pointer>,
    /// What the head leaves to unify, and the variables that it binds, each with its place if that is in a term.
    residue: Vec<(Home, &'a Term)>,
    bindings: Vec<(String, PortRef, &'a Term)>,
    values: FxHashMap<u64, Expr>,
    integers: Vec<String>,
    nodes_made: usize,
}

/// The node type of a term that is not a variable, and its name unless the type has that by default.
fn shape(term: &Term) -> (String, Option<Value>) {
    let (kind, name) = match term {
        Term::Compound(compound) => return (compound_type_name(&compound.name, compound.args.len()), None),
        Term::Atom(name) if **name == NIL => (Kind::Nil, None),
        Term::Atom(name) => (Kind::Atom, Some(Value::Text(name.clone()))),
        Term::Str(text) => (Kind::Str, Some(Value::Text(text.clone()))),
        Term::Number(number) => (number_as_node(number).0, Some(number_as_node(number).1)),
        Term::Var(_) => (Kind::Var, None),
    };
    (kind.type_name().unwrap_or_default().to_owned(), name)
}

fn is_deleted(port: &PortRef) -> bool {
    [GOAL, CONSUMED].contains(&port.node.as_str())
}

fn term_node(node: &str, term: &Term) -> Item {
    let (node_type, name) = shape(term);
    items::node(node, &node_type, name.map(|name| ("name", literal(name))))
}

/// Whether the attribute bound to `read` is, or is not, that of a variable or of this term's functor.
fn could_be(read: &str, term: &Term, is: bool) -> Item {
    let name = shape(term).1.unwrap_or_else(|| Value::text(term.parts().map_or("", |parts| parts.0)));
    let (compare, join) =
        if is { (BinaryOp::Equal, BinaryOp::Or) } else { (BinaryOp::NotEqual, BinaryOp::And) };
    let [own, unbound] =
        [name, Value::text(UNBOUND)].map(|name| binary(compare, variable(read), literal(name)));
    items::condition(binary(join, own, unbound))
}

pub(super) fn write(
    clause: &Plain,
    goal_type: &str,
    name: String,
    case: &Case,
    substitutes: bool,
) -> Written {
    let mut writer = Writer {
        clause,
        case,
        substitutes,
        left: vec![items::node(GOAL, goal_type, clause.inherits_cut.then(|| ("to", variable("to"))))],
        right: Vec::new(),
        homes: FxHashMap::default(),
        pointers: Vec::new(),
        residue: Vec::new(),
        bindings: Vec::new(),
        values: FxHashMap::default(),
        integers: Vec::new(),
        nodes_made: 0,
    };
    for (place, term) in clause.args.iter().enumerate() {
        writer.head(term, arg(GOAL, place), &mut vec![place]);
    }
    let (rest, sums_folded, cut) = writer.fold(&clause.goals);
    writer.bind();
    writer.goals(rest);
    writer.right.extend(cut);
    let integers_read = writer.integers.len();
    let (left, right) = writer.finish();
    Written { rule: RuleDecl { name: Name::new(name, clause.span), left, right }, sums_folded, integers_read }
}

impl<'a> Writer<'a> {
    fn fresh(&mut self, prefix: &str) -> String {
        self.nodes_made += 1;
        format!("{prefix}{}", self.nodes_made)
    }

    fn variable_node(&mut self, number: u64) -> String {
        let named = self.clause.variable_names.iter().find(|named| named.1 == number);
        named.map_or_else(|| self.fresh("v"), |named| named.0.clone())
    }

    fn pointer(&mut self, port: PortRef) -> Home {
        self.pointers.push(Pointer { port, uses: Some(Vec::new()) });
        Home::Pointer(self.pointers.len() - 1)
    }

    /// Matches the edge from a port to a node, and keeps both if they are part of a term.
    fn follow(&mut self, from: PortRef, node: &str, successor: &str) {
        if !is_deleted(&from) {
            self.right.push(refer(from.clone(), successor));
        }
        self.left.push(refer(from, node));
    }

    fn head(&mut self, term: &'a Term, at: PortRef, path: &mut Path) {
        let mode = self.case.modes.iter().find(|(place, _)| place == path).map(|(_, mode)| *mode);
        let guard = self.case.guarded.iter().position(|place| path[..] == [*place]);
        match (term, mode) {
            (Term::Var(number), _) if !self.homes.contains_key(number) => {
                let home = self.pointer(at);
                self.homes.insert(*number, home);
            }
            (_, Some(Mode::Read)) => {
                let is_consumed = self.case.consumed.as_slice() == &path[..];
                let node = if is_consumed { CONSUMED.to_owned() } else { self.fresh("t") };
                self.left.push(term_node(&node, term));
                self.right.extend((!is_consumed).then(|| items::keep(&node)));
                self.follow(at, &node, &node);
                for (place, part) in term.args().iter().enumerate() {
                    path.push(place);
                    self.head(part, arg(&node, place), path);
                    path.pop();
                }
            }
            (_, Some(Mode::Write)) => {
                let node = self.fresh("v");
                self.left.push(items::node(&node, "Var", None));
                self.bindings.push((node, at, term));
            }
            _ if guard == Some(0) => {
                self.left.extend([
                    items::any_node("x", Some(("name", variable("f")))),
                    refer(at, "x"),
                    could_be("f", term, true),
                ]);
                self.right.push(items::keep("x"));
                self.residue.push((Home::Node("x".to_owned()), term));
            }
            _ => {
                if guard.is_some() {
                    let other = [
                        items::any_node("y", Some(("name", variable("h")))),
                        refer(at.clone(), "y"),
                        could_be("h", term, false),
                    ];
                    self.left.push(Item::unplaced(ItemKind::Unless(other.into())));
                }
                let home = self.pointer(at);
                self.residue.push((home, term));
            }
        }
    }

    fn bind(&mut self) {
        for (unbound, at, term) in std::mem::take(&mut self.bindings) {
            let node = self.build(term);
            self.follow(at, &unbound, &node);
            self.right.push(items::bridge(port(&unbound, "up"), vec![port(&node, "up")]));
        }
    }

    /// Adds the nodes of a term that is not a variable.
    fn build(&mut self, term: &Term) -> String {
        let node = self.fresh("t");
        self.right.push(term_node(&node, term));
        for (place, part) in term.args().iter().enumerate() {
            deeper(|| self.attach(arg(&node, place), part));
        }
        node
    }

    fn home(&mut self, term: &Term) -> Home {
        let Term::Var(number) = term else { return Home::Node(self.build(term)) };
        if !self.homes.contains_key(number) {
            let node = self.variable_node(*number);
            self.right.push(items::node(&node, "Var", None));
            self.homes.insert(*number, Home::Node(node));
        }
        self.homes[number].clone()
    }

    fn attach(&mut self, from: PortRef, term: &Term) {
        let home = self.home(term);
        self.lead(from, home);
    }

    fn lead(&mut self, from: PortRef, home: Home) {
        match home {
            Home::Pointer(place) => self.pointers[place].uses.get_or_insert_default().push(from),
            Home::Node(node) => self.right.push(refer(from, &node)),
        }
    }

    fn goal_node(&mut self, node_type: &str, attr: Option<(&str, Expr)>, chain: &mut Vec<String>) -> String {
        let node = format!("g{}", chain.len() + 1);
        self.right.push(items::node(&node, node_type, attr));
        self.right.extend(chain.last().map(|last| items::edge(port(last, "next"), port(&node, "prev"))));
        chain.push(node.clone());
        node
    }

    /// Whether `X = T` can be done by making T the home of X.
    fn substitute(&mut self, a: &Term, b: &Term) -> bool {
        let Term::Var(number) = a else { return false };
        let is_new = self.substitutes
            && !self.homes.contains_key(number)
            && b.variables().all(|other| other != *number);
        if is_new {
            let home = self.home(b);
            self.homes.insert(*number, home);
        }
        is_new
    }

    fn goals(&mut self, goals: &[Goal]) {
        let (mut chain, choice) = (Vec::new(), || items::call("choice", Vec::new()));
        let cut_to = || ("to", if self.clause.inherits_cut { variable("to") } else { choice() });
        let cut_to = cut_to();
        for (home, term) in std::mem::take(&mut self.residue) {
            let node = self.goal_node("Unify", None, &mut chain);
            self.lead(arg(&node, 0), home);
            self.attach(arg(&node, 1), term);
        }
        for goal in goals {
            let (node_type, attr, args) = match goal {
                Goal::Unify(a, b) if self.substitute(a, b) || self.substitute(b, a) => continue,
                Goal::Unify(a, b) => ("Unify", Some(("written", literal(Value::Bool(true)))), vec![a, b]),
                Goal::Cut => ("Cut", Some(cut_to.clone()), Vec::new()),
                Goal::Commit => ("Commit", Some(("to", choice())), Vec::new()),
                Goal::Call { node_type, args, passes_cut, .. } => {
                    (node_type.as_str(), passes_cut.then(|| cut_to.clone()), args.iter().collect())
                }
            };
            let node = self.goal_node(node_type, attr, &mut chain);
            args.into_iter().enumerate().for_each(|(place, term)| self.attach(arg(&node, place), term));
        }
        match (chain.first(), chain.last()) {
            (Some(first), Some(last)) => self.right.extend([
                items::bridge(port(GOAL, "next"), vec![port(last, "next")]),
                items::position(first),
            ]),
            _ => {
                self.left.extend([
                    items::any_node(NEXT_GOAL, None),
                    items::edge(port(GOAL, "next"), port(NEXT_GOAL, "prev")),
                ]);
                self.right.extend([items::keep(NEXT_GOAL), items::position(NEXT_GOAL)]);
            }
        }
    }

    /// The two sides, with their items in the order that people write them in.
    fn finish(mut self) -> (Vec<Item>, Vec<Item>) {
        for Pointer { port, uses } in self.pointers {
            match uses {
                Some(uses) if is_deleted(&port) => self.right.push(items::bridge(port, uses)),
                Some(uses) if !uses.is_empty() => {
                    self.right.push(items::bridge(port.clone(), [vec![port], uses].concat()))
                }
                _ => {}
            }
        }
        self.left.push(items::anchor(GOAL));
        let rank = |item: &Item| match item.value {
            ItemKind::Mention { .. } => 0,
            ItemKind::Node { .. } => 1,
            ItemKind::Edge(_) => 2,
            ItemKind::Position(_) | ItemKind::Anchor(_) => 4,
            ItemKind::Do(_) => 5,
            _ => 3,
        };
        self.left.sort_by_key(rank);
        self.right.sort_by_key(rank);
        (self.left, self.right)
    }
}
