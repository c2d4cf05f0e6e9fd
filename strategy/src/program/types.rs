//! Checking node declarations.

use indexmap::IndexMap;
use portwright_graphs::{Attrs, NodeType, PortType, Signature, Value};
use portwright_rules::Diagnostic;
use portwright_rules::syntax::Name;

use crate::syntax::{DeclarationKind, NodeDecl};

pub(super) fn signature(declarations: &[&DeclarationKind], report: &mut Vec<Diagnostic>) -> Signature {
    let mut signature = Signature::default();
    for declaration in declarations {
        if let DeclarationKind::Node(node) = declaration {
            let node_type = node_type(node, &mut signature, report);
            if let Err(why) = signature.add_type(&node.name, node_type) {
                report.push(Diagnostic::error(node.name.span, why.to_string()));
                break;
            }
        }
    }
    signature
}

fn node_type(node: &NodeDecl, signature: &mut Signature, report: &mut Vec<Diagnostic>) -> NodeType {
    let mut ports = IndexMap::new();
    for port in &node.ports {
        let name = signature.intern_port_name(&port.name);
        let declared = PortType { name, defaults: defaults(&port.defaults, signature, report) };
        if let Some((_, first)) = ports.insert(name, (declared, port.name.span)) {
            let twice = Diagnostic::error(
                port.name.span,
                format!("the port `{}` is declared twice", port.name.value),
            );
            report.push(twice.with_related(first, "first declared here"));
        }
    }
    NodeType {
        ports: ports.into_values().map(|(port, _)| port).collect(),
        defaults: defaults(&node.defaults, signature, report),
    }
}

fn defaults(written: &[(Name, Value)], signature: &mut Signature, report: &mut Vec<Diagnostic>) -> Attrs {
    let mut attrs = IndexMap::new();
    for (name, value) in written {
        if let Some((_, first)) = attrs.insert(signature.intern_key(name), (value, name.span)) {
            report.push(Diagnostic::repeated_attribute(name, name.span, first));
        }
    }
    attrs.into_iter().map(|(key, (value, _))| (key, value.clone())).collect()
}
