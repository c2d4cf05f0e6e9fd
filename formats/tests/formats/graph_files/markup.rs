//! Reading GraphML, JSON and GP 2 host graphs.

use super::{read, refuses};

fn graphml(keys: &str, body: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<graphml>{keys}<graph edgedefault=\"directed\">\n{body}</graph></graphml>"
    )
}

const KEYS: &str = r#"<key id="i" for="node" attr.name="age" attr.type="int"><default>7</default></key>
    <key id="f" for="all" attr.name="w" attr.type="double"/><key id="b" for="port" attr.name="on" attr.type="boolean"/>
    <key id="name"/><key id="y" for="node" yfiles.type="nodegraphics"/>"#;

#[test]
fn graphml_has_typed_data_ports_and_nested_graphs() {
    let body = r#"<edge source="a" target="c" sourceport="inner" targetport="out" directed="false"><data key="f">2</data></edge>
        <node id="a"><data key="name"> 1 &lt;<![CDATA[&]]>&#233;</data>
          <port name="out"><data key="b">1</data><port name="inner"/></port>
          <graph><node id="c"><data key="i">31</data>
            <data key="y"><y:Shape><y:NodeLabel>Cy<y:Model/></y:NodeLabel></y:Shape></data></node></graph></node>"#;
    assert_eq!(
        read("g.graphml", graphml(KEYS, body)),
        r#"a: Node {name: " 1 <&é", age: 7}; c: Node {age: 31, label: "Cy"}; a.out {on: true}; a.inner -- c.out {w: 2.0}"#
    );
    let unmeasured = read("g.graphml", graphml(KEYS, r#"<node id="a"><data key="f">NaN</data></node>"#));
    assert!(unmeasured.starts_with("a: Node {age: 7} ! `w` is left unset"), "{unmeasured}");
}

#[test]
fn graphml_that_would_lose_something_is_refused() {
    let whole = graphml("", "<node id=\"a\"/>");
    let bomb = format!(
        "<!DOCTYPE graphml [<!ENTITY e \"x\">]>{}",
        graphml(KEYS, r#"<node id="a"><data key="name">&e;</data></node>"#)
    );
    refuses(
        "g.graphml",
        &[
            (&graphml("", "<hyperedge/>"), 3, "no hyperedges"),
            (&graphml("", "<node id=\"a\"/><node id=\"a\"/>"), 3, "given twice"),
            (
                &graphml("", "<node id=\"a\"/><edge source=\"a\" target=\"b\"/>"),
                3,
                "`b`, which is not among the nodes",
            ),
            (&graphml("", "</graph><graph>"), 3, "a second graph"),
            (&graphml("", "<node id=\"a\"><data key=\"k\"/></node>"), 3, "no `<key>`"),
            (
                &graphml(KEYS, "<node id=\"a\"><data key=\"f\">1,5</data></node>"),
                5,
                "a float, which `1,5` is not",
            ),
            (whole.strip_suffix("</graphml>").unwrap(), 3, "cut short"),
            (&bomb, 5, "not one of XML's own"),
            (&graphml("", &"<x>".repeat(500)), 3, "nested more than 100"),
            ("<?xml version=\"1.0\" encoding=\"KOI8-R\"?><graphml>é", 1, "`koi8-r` is not read"),
            ("<gexf/>", 1, "not GraphML"),
        ],
    );
}

#[test]
fn node_link_data_keeps_its_types() {
    for list in ["links", "edges"] {
        let text = format!(
            r#"{{"{list}": [{{"source": 1, "target": [0, 1], "key": 0, "w": 2.0}}], "directed": true, "multigraph": true,
            "nodes": [{{"n": 100000000000000000000, "t": "1\ud83d\ude00", "no": null, "id": 1}}, {{"id": [0,1]}}]}}"#
        );
        let expected =
            r#"`1`: Node {n: 100000000000000000000, t: "1😀"}; `[0,1]`: Node; `1`.p -> `[0,1]`.p {w: 2.0}"#;
        assert_eq!(read("g.json", text), expected);
    }
    let counted = r#"{"nodes": [{"x": NaN}, {"at": [1, 2]}], "links": [{"source": 0, "target": 1}]}"#;
    let counted = read("g.json", counted);
    assert!(
        counted.starts_with(r#"`0`: Node; `1`: Node {at: "[1, 2]"}; `0`.p -- `1`.p ! `x` is left"#),
        "{counted}"
    );
    assert!(counted.ends_with("! `at` holds lists or objects, which are kept as text"));
}

#[test]
fn json_that_is_no_graph_is_refused() {
    refuses(
        "g.json",
        &[
            ("[]", 1, "expected `{`"),
            (r#"{"nodes": []}"#, 1, "no `edges`"),
            (r#"{"nodes": [], "edges": [], "links": []}"#, 1, "both"),
            ("{\"nodes\": [{\"id\": 1},\n{\"id\": \"1\"}], \"edges\": []}", 2, "given twice"),
            (r#"{"nodes": [{"id": 1}, {}], "edges": []}"#, 1, "some have none"),
            (r#"{"nodes": [{"id": 1}], "edges": [{"source": 1}]}"#, 1, "lacks its `source` or its `target`"),
            (r#"{"directed": "no", "nodes": [], "edges": []}"#, 1, "`true` or `false`"),
            (r#"{"version": 2, "node_count": 0, "position": []}"#, 1, "only version 1"),
            (r#"{"results": []}"#, 1, "0 results"),
            (&format!("{{\"a\": {}", "[".repeat(500)), 1, "nested more than 100"),
        ],
    );
}

#[test]
fn a_host_graph_has_labels_marks_and_roots() {
    let text = "// drawn\n[ <9.5, 3> | (0(R), -7 # red <1, 2.0>) (n1, \"a\":2) (2, empty#grey)\n| (0, 0, n1, \"x\" # dashed) ]";
    assert_eq!(
        read("g.host", text),
        r#"`0`: Node {root: true, label: -7, mark: "red"}; n1: Node {label: "\"a\":2", label1: "a", label2: 2}; "#.to_owned()
            + r#"`2`: Node {mark: "grey"}; `0`.p -> n1.p {label: "x", mark: "dashed"}"#
    );
    assert_eq!(read("g.host", "[|]"), "");
    refuses(
        "g.host",
        &[
            ("[ (0, x) | ]", 1, "an integer, a string or `empty`"),
            ("[ (0, 1 # any) | ]", 1, "not a mark"),
            ("[ (0, 1) |\n(0, 0, 1, empty) ]", 2, "not among the nodes"),
        ],
    );
}
