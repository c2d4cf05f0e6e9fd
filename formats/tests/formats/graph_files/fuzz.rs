//! Damaged files are read or refused, and never cause a panic. `PORTWRIGHT_FUZZ_ROUNDS` sets how many.

use portwright_formats::{Document, Format, ReadOptions};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::round_trip::{FILES, awkward_graph, format_of};
use super::{contents, graph_of};
use crate::{graph_file, start_graph};

const HANDWRITTEN: [(&str, &str); 6] = [
    ("g.host", "[ <1, 2> | (0(R), 1:\"é\" # red <3, 4>) (1, empty) | (0(B), 0, 1, -2) ]"),
    (
        "g.dot",
        "strict digraph é { node [shape=record, label=\"<n>é\\N\" + \"&#233;\"] a:n -> subgraph s { b, c:x:s } -> <h> [key=1] }",
    ),
    ("g.csv", "sep=;\n# é\nFrom;To;w;Type\n\"a\";é;1,5;Directed\n#b;c;NA;Undirected\n"),
    ("g.edges", "# directed\n1 é {'w': np.float64(1e3), 't': ('\\xe9', [None])} # é\n1 3 {}\n"),
    ("g.tsv", "1\t2\t0.5\té\n2\t3\t(1)\tx\n"),
    (
        "g.graphml",
        "<graphml><key id='k' attr.type='int'><default>1</default></key><graph><node id='é'><port name='p'/><data key='k'>&#49;</data><graph/></node></graph></graphml>",
    ),
];

const PIECES: [&str; 24] = [
    "\"", "'", "\\", "\\u", "\\u{", "é", "\n", "\t", " ", ",", ";", ":", "{", "}", "[", "<", ">", "&", "#",
    "-", "/*", "1e999", "pw_attrs", "\u{feff}",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Pcg64) {
    let start = random.random_range(0..=bytes.len());
    let range = start..bytes.len().min(start + random.random_range(0..12));
    let piece = match random.random_range(0..6) {
        0 => return bytes.truncate(start),
        1 => Vec::new(),
        2 => vec![random.random()],
        3 => bytes[range.clone()].repeat(2),
        _ => return drop(bytes.splice(start..start, PIECES.choose(random).unwrap().bytes())),
    };
    bytes.splice(range, piece);
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let rounds = std::env::var("PORTWRIGHT_FUZZ_ROUNDS").map_or(5000, |rounds| rounds.parse().unwrap());
    let written = (0..9)
        .map(awkward_graph)
        .flat_map(|graph| FILES.map(|name| (name, graph_file(&graph, format_of(name)))));
    let seeds = [written.collect(), HANDWRITTEN.map(|(name, text)| (name, text.to_owned())).to_vec()];
    let folder = tempfile::tempdir().unwrap();
    let (random, mut accepted) = (&mut Pcg64::seed_from_u64(1), 0);
    for round in 0..rounds {
        let (mut name, text) = seeds[round % 2].choose(random).unwrap().clone();
        let (mut bytes, mut options) = (text.into_bytes(), ReadOptions::default());
        (0..random.random_range(1..4)).for_each(|_| mutate(&mut bytes, random));
        if format_of(name).is_edge_list() && random.random_bool(0.2) {
            std::fs::write(options.node_table.insert(folder.path().join("n.csv")), &bytes).unwrap();
        } else if random.random_bool(0.1) {
            name = "unnamed";
        }
        let shown = String::from_utf8_lossy(&bytes).into_owned();
        let read = std::panic::catch_unwind(|| {
            let (read, warnings) =
                Document::from_bytes_with(name, bytes, &options).map_err(|error| error.to_string())?;
            read.sources.render(&warnings, false);
            read.compile().map_err(|error| error.to_string())?;
            read.start_graph().map(drop).map_err(|error| error.to_string()).map(|()| read)
        });
        match read.unwrap_or_else(|_| panic!("round {round}, {name}:\n{shown}")) {
            Ok(read) => {
                let graph = start_graph(&read);
                assert_eq!(
                    contents(&graph_of("a.pw", &graph_file(&graph, Format::Pw))),
                    contents(&graph),
                    "{shown}"
                );
                accepted += 1;
            }
            Err(error) => assert!(error.starts_with("error: "), "{error}"),
        }
    }
    assert!(accepted > rounds / 20 && accepted < rounds, "{accepted} of {rounds} were read");
}
