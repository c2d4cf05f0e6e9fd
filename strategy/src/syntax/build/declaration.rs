//! Declarations, apart from the bodies of graphs and rules.

use portwright_graphs::Value;
use portwright_rules::syntax::{Attr, ExprKind, Name, RuleDecl};
use portwright_rules::{Diagnostic, closest_name};

use super::{Builder, Node, Parsed, Parts, Rule, only_part};
use crate::syntax::{DeclarationKind, GraphDecl, NodeDecl, PortDecl};

impl Builder {
    /// A declaration. A graph or rule comes back empty, since only its head has been read.
    pub fn declaration(&mut self, node: Node<'_>) -> Parsed<DeclarationKind> {
        let node = only_part(node);
        let rule = node.as_rule();
        let mut parts = Parts::of(node);
        if rule == Rule::import_decl {
            return Ok(DeclarationKind::Import(self.unquoted(parts.required())?));
        }
        let name = self.name(parts.required())?;
        Ok(match rule {
            Rule::graph_head => DeclarationKind::Graph(GraphDecl { name, ..GraphDecl::default() }),
            Rule::rule_head => DeclarationKind::Rule(RuleDecl { name, left: Vec::new(), right: Vec::new() }),
            Rule::focus_decl => DeclarationKind::Focus(name, self.focus(parts.required())?),
            Rule::strategy_decl => DeclarationKind::Strategy(name, self.strategy(parts.required())?),
            _ => DeclarationKind::Node(self.node_decl(name, parts)?),
        })
    }

    fn node_decl(&mut self, name: Name, mut parts: Parts<'_>) -> Parsed<NodeDecl> {
        let mut ports = Vec::new();
        while parts.peek().is_some_and(|part| part.as_rule() == Rule::port_decl) {
            let mut port = Parts::of(parts.required());
            ports.push(PortDecl { name: self.name(port.required())?, defaults: self.defaults(port.next())? });
        }
        Ok(NodeDecl { name, ports, defaults: self.defaults(parts.next())? })
    }

    fn defaults(&mut self, braces: Option<Node<'_>>) -> Parsed<Vec<(Name, Value)>> {
        self.attrs(braces)?.into_iter().map(constant).collect()
    }
}

/// An attribute of a graph or node type, where nothing is computed.
pub fn constant(Attr { key, value }: Attr) -> Parsed<(Name, Value)> {
    let help = match value.value {
        ExprKind::Literal(literal) => return Ok((key, literal)),
        ExprKind::Variable(word) => match closest_name(&word, ["true", "false"]) {
            Some(boolean) => format!("did you mean `{boolean}`?"),
            None => format!("a string is written in quotes: {}", Value::text(word)),
        },
        _ => "only rules compute values".to_owned(),
    };
    let message = "an attribute here must be a literal: a number, a string, `true` or `false`";
    Err(Diagnostic::error(value.span, message).with_help(help).into())
}
