//! Graphs from other tools on the command line.

use crate::support::Scratch;

const EPIDEMIC: &str = include_str!("../../samples/epidemic.pw");

fn scratch() -> Scratch {
    Scratch::with(&[
        ("m.pw", EPIDEMIC),
        ("e.csv", "source;target;w\na;b;1,5\nb;c;NA\n"),
        ("n.csv", "id,state\na,ill\nb,\nc,\nlone,\n"),
    ])
}

#[test]
fn every_format_gives_the_same_run() {
    let scratch = scratch();
    let first = scratch.run("run m.pw --graph e.csv --nodes n.csv --json").exits(0).says("`w` is left unset");
    assert_eq!(first.json()["results"][0]["nodes"][0]["attrs"]["state"], "recovered");
    for file in ["g.pw", "g.ron", "g.json", "g.nodelink.json", "g.links.json", "g.graphml", "g.dot"] {
        scratch.run(&format!("convert e.csv {file} --nodes n.csv")).exits(0);
        assert_eq!(scratch.run(&format!("run m.pw --graph {file} --json")).exits(0).json(), first.json());
        let piped = scratch.feed(&["run", "m.pw", "--graph", "-", "--json"], &scratch.read(file));
        assert_eq!(piped.exits(0).json(), first.json(), "{file}");
    }
    let again = scratch.feed(&["run", "m.pw", "--graph", "-", "--strategy", "Id", "--json"], &first.stdout);
    assert_eq!(again.exits(0).json()["results"], first.json()["results"]);
}

#[test]
fn every_command_takes_a_graph_file() {
    let scratch = scratch();
    assert!(scratch.run("why m.pw meet --graph e.csv --nodes n.csv").exits(0).stdout.contains("1 match"));
    scratch.run("explore m.pw --graph e.csv --nodes n.csv --strategy meet --reach fall_ill").exits(0);
    scratch.run("simulate m.pw --graph e.csv --runs 2 --directed").exits(0);
    assert!(scratch.run("render m.pw - --graph e.csv --nodes n.csv").exits(0).stdout.contains(">lone<"));
    assert!(scratch.run("render e.csv - --node-type Town").exits(0).stdout.contains("Town"));
    assert_eq!(scratch.run("check e.csv --nodes n.csv --json").exits(0).json()["graphs"][0]["nodes"], 4);
    scratch.run("run m.pw --graph e.csv --trace t.json").exits(0);
    scratch.run("replay t.json").exits(0);
    assert!(scratch.run("check t.json --json").exits(0).json()["recorded_steps"].as_u64() > Some(0));
}

#[test]
fn nothing_is_lost_or_ignored_without_a_word() {
    let scratch = scratch();
    scratch.run("run m.pw -o out.csv").exits(0).says("--output-nodes");
    scratch.run("convert m.pw out.edges").exits(0).says("--output-nodes");
    scratch.run("run m.pw --directed").exits(2).says("which no option changes");
    scratch.run("run m.pw --graph main --directed").exits(2).says("a graph of the model");
    scratch.run("convert m.pw g.host").exits(2).says("does not write them");
    scratch.run("run m.pw --trace t.csv").exits(2).says("cannot hold a trace");
    scratch.run("run m.pw --output-nodes n.dot").exits(2).says("a node table is");
    for line in [
        "run m.pw --graph e.csv -o e.csv",
        "run m.pw --graph e.csv --nodes n.csv --output-nodes n.csv",
        "convert e.csv n.csv --nodes n.csv",
        "convert e.csv x.csv --output-nodes x.csv",
    ] {
        scratch.run(line).exits(2).says("which would be lost");
    }
}
