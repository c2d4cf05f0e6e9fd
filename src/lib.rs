//! Portwright, a port-graph rewriting environment.
