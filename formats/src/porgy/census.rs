//! The values that attributes take, which decide what the model must spell out.
//!
//! In PORGY everything has every attribute. Here a *class* of elements carries only those that are
//! read or that differ from their default, and a value that it usually has is its type's default.

use portwright_graphs::Value;

use super::attributes::{AttrId, Attributes, COLOUR, Holder, LABEL, SHAPE};

/// The nodes of one type, its interchangeable ports, or all edges.
pub type ClassId = usize;

pub const EDGES: ClassId = 0;

/// What is known of one attribute in one class.
#[derive(Clone, Debug)]
struct Tally {
    /// PORGY's default.
    default: Value,
    /// PORGY's default if that occurs, or else the first value that does.
    usual: Option<Value>,
    varies: bool,
    is_read: bool,
    is_carried: bool,
}

#[derive(Debug)]
struct Class {
    holder: Holder,
    /// Whether the label follows from the type.
    has_fixed_label: bool,
    /// Whether a port's name says all that its label would.
    is_spelt: bool,
    tallies: Vec<Tally>,
}

#[derive(Debug)]
pub struct Census {
    classes: Vec<Class>,
    /// The tallies that a class of nodes or ports starts with.
    blank: Vec<Tally>,
    /// Bridges copy this attribute from the first class to the second.
    copies: Vec<(ClassId, ClassId, AttrId)>,
}

impl Census {
    pub fn new(attributes: &Attributes) -> Self {
        let blank = |holder| -> Vec<_> {
            let tally =
                |default| Tally { default, usual: None, varies: false, is_read: false, is_carried: false };
            attributes.all.iter().map(|attribute| tally(attribute.default(holder).clone())).collect()
        };
        let edges = Class {
            holder: Holder::Edge,
            has_fixed_label: false,
            is_spelt: false,
            tallies: blank(Holder::Edge),
        };
        Self { classes: vec![edges], blank: blank(Holder::Node), copies: Vec::new() }
    }

    pub fn add_class(&mut self, holder: Holder, label: Option<&str>, is_spelt: bool) -> ClassId {
        let mut tallies = self.blank.clone();
        tallies[LABEL].usual = label.map(Value::text);
        self.classes.push(Class { holder, has_fixed_label: label.is_some(), is_spelt, tallies });
        self.classes.len() - 1
    }

    pub fn observe(&mut self, class: ClassId, attr: AttrId, value: Value) {
        let tally = &mut self.classes[class].tallies[attr];
        tally.varies |= tally.usual.as_ref().is_some_and(|usual| *usual != value);
        if tally.usual.is_none() || value == tally.default {
            tally.usual = Some(value);
        }
    }

    pub fn observe_all(&mut self, class: ClassId, value: impl Fn(AttrId) -> Value) {
        (0..self.blank.len()).for_each(|attr| self.observe(class, attr, value(attr)));
    }

    pub fn note_read(&mut self, class: ClassId, attr: AttrId) {
        self.classes[class].tallies[attr].is_read = true;
    }

    pub fn note_computed(&mut self, class: ClassId, attr: AttrId) {
        self.classes[class].tallies[attr].varies = true;
    }

    pub fn note_copy(&mut self, source: ClassId, target: ClassId, attr: AttrId) {
        self.copies.push((source, target, attr));
    }

    /// Follows the copies, and decides what each class carries.
    pub fn settle(&mut self, attributes: &Attributes) {
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for (source, target, attr) in self.copies.clone() {
                let before = self.classes[target].tallies[attr].clone();
                self.observe(target, attr, self.usual(source, attr).clone());
                if self.classes[source].tallies[attr].varies {
                    self.note_computed(target, attr);
                }
                let after = &self.classes[target].tallies[attr];
                is_settled &= (&after.usual, after.varies) == (&before.usual, before.varies);
            }
        }
        for Class { holder, is_spelt, tallies, .. } in &mut self.classes {
            for (attr, tally) in tallies.iter_mut().enumerate() {
                let is_telling =
                    tally.varies || tally.usual.as_ref().is_some_and(|usual| *usual != tally.default);
                tally.is_read |= attributes[attr].watched.contains(holder);
                tally.is_carried = tally.is_read
                    || match (*holder, attr) {
                        (Holder::Node, SHAPE) => is_telling,
                        (Holder::Node, COLOUR) => is_telling || tally.default != Value::text(""),
                        (Holder::Node, _) => true,
                        (_, SHAPE) => false,
                        (Holder::Port, COLOUR) => is_telling && attributes[COLOUR].is_listed,
                        (Holder::Port, LABEL) => is_telling && !*is_spelt,
                        _ => is_telling,
                    };
            }
        }
    }

    /// Whether the attribute is a label that follows from the type.
    pub fn is_in_type(&self, class: ClassId, attr: AttrId) -> bool {
        attr == LABEL && self.classes[class].has_fixed_label
    }

    pub fn is_carried(&self, class: ClassId, attr: AttrId) -> bool {
        self.classes[class].tallies[attr].is_carried
    }

    pub fn carried(&self, class: ClassId) -> impl Iterator<Item = AttrId> {
        (0..self.blank.len()).filter(move |attr| self.is_carried(class, *attr))
    }

    pub fn varies(&self, class: ClassId, attr: AttrId) -> bool {
        self.classes[class].tallies[attr].varies
    }

    /// The default of a class of nodes or ports.
    pub fn usual(&self, class: ClassId, attr: AttrId) -> &Value {
        let tally = &self.classes[class].tallies[attr];
        tally.usual.as_ref().unwrap_or(&tally.default)
    }

    /// Whether a new element need not be given this value. Edges have no defaults, so what is read is given.
    pub fn is_implied(&self, class: ClassId, attr: AttrId, value: &Value) -> bool {
        let tally = &self.classes[class].tallies[attr];
        if class == EDGES {
            !tally.is_read && *value == tally.default
        } else {
            value == self.usual(class, attr)
        }
    }
}
