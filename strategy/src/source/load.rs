//! Gathers a file and all that it imports into one model.

use std::path::PathBuf;

use portwright_graphs::Value;
use portwright_rules::{Diagnostic, Spanned};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FileId, Importer, Origin, Sources, decode};
use crate::syntax::{Declaration, DeclarationKind, Model, parse_model};

/// The longest chain of files that import one another.
pub const MAX_IMPORT_DEPTH: usize = 64;

/// Parses a file, with each import replaced by the declarations that it brings.
///
/// A file counts once, however often it is imported. Its `graph main` or `strategy main` is left out if
/// a file that imports it, directly or not, declares its own.
pub fn load(sources: &mut Sources, file: FileId, importer: &mut dyn Importer) -> (Model, Vec<Diagnostic>) {
    let origin = importer.resolve(None, sources.name(file)).ok();
    let mut loader = Loader { sources, importer, gathered: Gathered::default() };
    loader.visit(file, origin.as_ref());
    let mut gathered = loader.gathered;
    gathered.keep_outermost(|kind| matches!(kind, DeclarationKind::Graph(graph) if *graph.name == "main"));
    gathered.keep_outermost(|kind| matches!(kind, DeclarationKind::Strategy(name, _) if **name == "main"));
    let declarations = gathered.declarations.into_iter().map(|(_, declaration)| declaration).collect();
    (Model { declarations }, gathered.errors)
}

struct Loader<'a> {
    sources: &'a mut Sources,
    importer: &'a mut dyn Importer,
    gathered: Gathered,
}

#[derive(Default)]
struct Gathered {
    declarations: Vec<(FileId, Spanned<Declaration>)>,
    errors: Vec<Diagnostic>,
    known: FxHashMap<PathBuf, FileId>,
    imports: FxHashMap<FileId, Vec<FileId>>,
    /// The files being read, each imported by the one before.
    chain: Vec<FileId>,
}

impl Loader<'_> {
    fn visit(&mut self, file: FileId, origin: Option<&Origin>) {
        self.gathered.known.extend(origin.map(|origin| (origin.identity.clone(), file)));
        self.gathered.chain.push(file);
        let (model, errors) = parse_model(self.sources, file);
        self.gathered.errors.extend(errors);
        for declaration in model.declarations {
            let DeclarationKind::Import(path) = &declaration.kind else {
                self.gathered.declarations.push((file, declaration));
                continue;
            };
            match self.import(origin, path) {
                Ok(imported) => self.gathered.imports.entry(file).or_default().push(imported),
                Err(cause) => {
                    let message = format!("cannot import {}: {cause}", Value::text(path.as_str()));
                    self.gathered.errors.push(Diagnostic::error(path.span, message));
                }
            }
        }
        self.gathered.chain.pop();
    }

    fn import(&mut self, importing: Option<&Origin>, path: &str) -> Result<FileId, String> {
        let origin = self.importer.resolve(importing, path)?;
        let chain = &self.gathered.chain;
        if let Some(&file) = self.gathered.known.get(&origin.identity) {
            let Some(first) = chain.iter().position(|open| *open == file) else { return Ok(file) };
            let cycle: Vec<_> =
                chain[first..].iter().chain([&file]).map(|file| self.sources.name(*file)).collect();
            return Err(format!("the imports form a cycle: {}", cycle.join(" -> ")));
        }
        if chain.len() > MAX_IMPORT_DEPTH {
            return Err(format!("imports are nested more than {MAX_IMPORT_DEPTH} deep"));
        }
        let text = decode(self.importer.read(&origin)?).map_err(|error| error.to_string())?;
        let file = self.sources.add(&origin.name, text);
        self.visit(file, Some(&origin));
        Ok(file)
    }
}

impl Gathered {
    /// Drops each declaration of a sort whose file is imported, directly or not, by a file that has one.
    fn keep_outermost(&mut self, is_of_sort: impl Fn(&DeclarationKind) -> bool) {
        let declaring = self.declarations.iter().filter(|(_, declaration)| is_of_sort(&declaration.kind));
        let mut pending: Vec<_> = declaring.map(|(file, _)| *file).collect();
        pending.dedup();
        let mut overridden = FxHashSet::default();
        while let Some(file) = pending.pop() {
            let imported = self.imports.get(&file).into_iter().flatten();
            pending.extend(imported.filter(|imported| overridden.insert(**imported)));
        }
        self.declarations
            .retain(|(file, declaration)| !(overridden.contains(file) && is_of_sort(&declaration.kind)));
    }
}
