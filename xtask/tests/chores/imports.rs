//! No modules of a crate import each other in a circle.
//!
//! A module counts together with all that is inside it, so the check is among the modules of each
//! folder. Names that a parent re-exports are followed to where they are defined.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, UseTree};

/// The one import that may close a circle. An instance holds a problem, and the problem's released
/// `Structure::evaluate` takes an instance.
const EXCUSED: (&str, [&str; 2]) = ("rtst-core", ["compat", "instance"]);

/// A path from the crate's root.
type Name = Vec<String>;

#[derive(Default)]
struct Crate {
    modules: BTreeSet<Name>,
    /// What each name that a `use` brings into a module stands for.
    aliases: BTreeMap<Name, Name>,
    /// Each path in the code, with the module that holds it.
    mentions: Vec<(Name, Name)>,
}

struct Reader<'a> {
    found: &'a mut Crate,
    module: Name,
}

impl Reader<'_> {
    /// Notes a path as it is written. One into another crate leads to no module, and does no harm.
    fn mention(&mut self, written: &[String]) -> Name {
        let mut name = self.module.clone();
        for part in written {
            match &**part {
                "crate" => name.clear(),
                "super" => drop(name.pop()),
                "self" => {}
                _ => name.push(part.clone()),
            }
        }
        self.found.mentions.push((self.module.clone(), name.clone()));
        name
    }

    fn import(&mut self, start: &[String], tree: &UseTree) {
        let with = |part: &syn::Ident| [start, &[part.to_string()]].concat();
        let (written, alias) = match tree {
            UseTree::Path(path) => return self.import(&with(&path.ident), &path.tree),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|own| self.import(start, own));
            }
            UseTree::Glob(_) => return drop(self.mention(start)),
            UseTree::Name(name) => (with(&name.ident), name.ident.to_string()),
            UseTree::Rename(rename) => (with(&rename.ident), rename.rename.to_string()),
        };
        let target = self.mention(&written);
        self.found.aliases.insert([&self.module[..], &[alias]].concat(), target);
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mention(&Vec::from_iter(path.segments.iter().map(|part| part.ident.to_string())));
        }
        visit::visit_path(self, path);
    }

    /// A module inside a file holds its tests, which may use anything.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

impl Crate {
    /// Reads `module`, and those that it declares. `text` gives a module's source.
    fn read(&mut self, module: Name, text: &dyn Fn(&[String]) -> String) {
        let file = syn::parse_file(&text(&module)).unwrap();
        Reader { found: self, module: module.clone() }.visit_file(&file);
        for item in &file.items {
            if let Item::Mod(inner @ syn::ItemMod { content: None, .. }) = item {
                self.read([&module[..], &[inner.ident.to_string()]].concat(), text);
            }
        }
        self.modules.insert(module);
    }

    /// The module that defines `name`.
    fn home(&self, mut name: Name) -> Name {
        let mut followed = BTreeSet::new();
        loop {
            let depth =
                (1..=name.len()).take_while(|&end| self.modules.contains(&name[..end])).count();
            match name.get(..=depth).and_then(|start| self.aliases.get_key_value(start)) {
                Some((alias, target)) if followed.insert(alias) => {
                    name = [target, &name[depth + 1..]].concat()
                }
                _ => return name[..depth].into(),
            }
        }
    }

    /// The imports between modules of one folder that lie on a circle, or between two.
    fn circles(&self, excused: Option<[&str; 2]>) -> Vec<String> {
        let mut imports = BTreeSet::new();
        for (from, name) in &self.mentions {
            let to = self.home(name.clone());
            if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                imports.insert((from[..=fork].join("::"), to[..=fork].join("::")));
            }
        }
        imports.retain(|(from, to)| excused != Some([from, to]));
        loop {
            let all = imports.clone();
            imports.retain(|(from, to)| {
                all.iter().any(|it| it.1 == *from) && all.iter().any(|it| it.0 == *to)
            });
            if imports.len() == all.len() {
                return imports.iter().map(|(from, to)| format!("{from} -> {to}")).collect();
            }
        }
    }
}

fn circles(text: &dyn Fn(&[String]) -> String, excused: Option<[&str; 2]>) -> Vec<String> {
    let mut found = Crate::default();
    found.read(Name::new(), text);
    found.circles(excused)
}

fn source(folder: &Path, module: &[String]) -> String {
    let names = match module.join("/") {
        path if path.is_empty() => ["main.rs".into(), "lib.rs".into()],
        path => [format!("{path}.rs"), format!("{path}/mod.rs")],
    };
    // A crate that has both roots is read as one.
    let texts =
        names.iter().filter_map(|name| fs::read_to_string(folder.join("src").join(name)).ok());
    let code = |text: String| {
        Vec::from_iter(text.lines().filter(|line| !line.starts_with("//!"))).join("\n")
    };
    let text = texts.map(code).reduce(|first, second| first + &second);
    text.unwrap_or_else(|| panic!("{} has none of {names:?}", folder.display()))
}

#[test]
fn no_modules_import_each_other() {
    let crates =
        fs::read_dir(xtask::root().join("crates")).unwrap().map(|entry| entry.unwrap().path());
    let mut found = Vec::new();
    for folder in crates.chain([xtask::root().join("xtask")]) {
        let name = folder.file_name().unwrap().display();
        let own = circles(
            &|module| source(&folder, module),
            folder.ends_with(EXCUSED.0).then_some(EXCUSED.1),
        );
        found.extend(own.iter().map(|import| format!("{name}: {import}")));
    }
    assert!(found.is_empty(), "these imports form circles:\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_through_re_exports_and_submodules() {
    let text = |module: &[String]| {
        String::from(match &*module.join("::") {
            "" => "mod a; mod b; mod c; pub use a::A;",
            "a" => "pub struct A; fn f() { crate::b::inner::g() }",
            "b" => "pub mod inner;",
            "b::inner" => "use crate::{A, c};",
            _ => "",
        })
    };
    assert_eq!(circles(&text, None), ["a -> b", "b -> a"]);
}
