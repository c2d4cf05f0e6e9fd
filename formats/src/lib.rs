//! The file formats of Portwright: models, graphs and derivation traces.
