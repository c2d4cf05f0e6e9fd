//! Translated rules match and rewrite as PORGY's do.

use super::maker::Maker;
use super::{LABELS, assert_source_has, assert_warns, matches, replayed};

#[test]
fn labels_that_every_rule_tests_name_types_and_ports() {
    let mut made = Maker::new(&[LABELS]);
    let swap =
        made.rule("swap", "w:W(p,n) b:B(n,p) w.n>b.p", "w2:W(p,n) b2:B(p,n) b2.n>w2.p", "w.p~b2.p b.n~w2.n");
    made.set("viewLabel_isused", "w.n>b.p", "false");
    made.state("G0", "m:Mast(n) x:W(p,n) y:B(p,n) m.n>x.p y.p>x.n");
    made.step("G0", swap, "G1", "m x2:W(n,p) y2:B(p,n) m.n>y2.p y2.n>x2.p");
    let import = made.import();
    assert_source_has(
        &import,
        &["node W(n, p)", "  w: W\n  b: B\n  w.n -- b.p\n=>\n  w\n  b\n", "bridge w.p to b.p"],
    );
    assert_eq!(replayed(&import), (1, 1));
    assert_warns(&import, &[]);
}

#[test]
fn unnamed_ports_match_in_any_arrangement_and_only_as_many() {
    let mut made = Maker::new(&[]);
    let cut = made.rule("cut", "a:(_1,_2,_3) b:(_1) a._2>b._1", "c:(_1,_2)", "a._1~c._1 a._3~c._2");
    made.state("G0", "h:H(x,y,z) i:(_1) j:(_1) k:(_1,_2) h.x>i._1 j._1>h.z h.y>k._1");
    made.step("G0", cut, "G1", "g:(_1,_2) j k j._1>g._2 g._1>k._1");
    made.step("G0", cut, "G2", "f:(_1,_2) i k f._1>i._1 f._2>k._1");
    made.step("G0", cut, "one port takes both", "e:(_1,_2) i k e._1>i._1 e._1>k._1");
    made.step("G0", cut, "an edge turns", "d:(_1,_2) i k i._1>d._1 d._2>k._1");
    let import = made.import();
    assert_eq!(matches(&import, "cut"), 2);
    let report = import.replay(&Default::default()).unwrap();
    assert_eq!((report.steps, report.verified, report.difference.unwrap().step), (4, 2, Some(3)));
}

#[test]
fn ports_of_one_name_are_interchangeable_but_not_with_others() {
    let mut made = Maker::new(&[LABELS]);
    let rule =
        made.rule("feed", "a:And(in,in',out) t:T(o) t.o>a.in", "b:Id(in,out)", "a.in'~b.in a.out~b.out");
    let host = "g:And(out,in,in') u:T(o) v:T(o) w:T(o) u.o>g.in v.o>g.in' g.out>w.o";
    made.state("G0", host);
    made.step("G0", rule, "G1", "h:Id(in,out) u w u.o>h.in h.out>w.o");
    let import = made.import();
    assert_eq!((matches(&import, "feed"), replayed(&import)), (2, (1, 1)));
}

#[test]
fn an_untested_label_matches_any_and_is_copied_over_a_bridge() {
    let mut made = Maker::new(&[LABELS]);
    let rule = made.rule("any", "a:A(p,q)", "b:B(r,s)", "a.p~b.r a.q~b.s");
    made.set("viewLabel_isused", "a a.q b.s", "false");
    made.state("G0", "x:X(p,mine) y:Y(o,other) x.mine>y.o");
    made.step("G0", rule, "G1", "z:B(r,mine) y z.mine>y.o");
    let import = made.import();
    assert_eq!((matches(&import, "any"), replayed(&import)), (1, (1, 1)));
}

#[test]
fn bridges_copy_and_merge_edges_and_the_rest_vanish() {
    let mut made = Maker::new(&[LABELS]);
    made.declare(&[("weight", "double")]);
    let rule = made.rule("r", "a:A(p,q,r)", "b:B(s) c:C(s)", "a.p~b.s a.p~c.s a.q~c.s");
    made.state("G0", "x:A(p,q,r) o:O(i) x.p>o.i o.i>x.q x.r>o.i x.p>x.q");
    made.step("G0", rule, "G1", "y:B(s) z:C(s) o y.s>o.i z.s>o.i o.i>z.s y.s>z.s z.s>z.s");
    made.set("weight", "x.p>o.i y.s>o.i z.s>o.i", "2.5");
    assert_eq!(replayed(&made.import()), (1, 1));
    made.set("weight", "z.s>o.i", "2.6");
    assert_eq!(replayed(&made.import()), (1, 0));
}

#[test]
fn a_wire_joins_neighbours_in_any_direction() {
    let mut made = Maker::new(&[LABELS]);
    let rule = made.rule("skip", "a:L(p,n)", "", "a.p~a.n");
    made.state("G0", "s:E(p) x:L(p,n) y:L(p,n) t:E(p) s.p>x.p x.n>y.p t.p>y.n");
    made.step("G0", rule, "G1", "s y t y.p>s.p t.p>y.n");
    made.step("G1", rule, "G2", "s t s.p>t.p");
    made.step("G1", rule, "no edge", "s t");
    assert_eq!(replayed(&made.import()), (3, 2));
}

#[test]
fn a_kept_node_gets_the_rules_own_values() {
    let mut made = Maker::new(&[("state", "string")]);
    made.declare(&[("age", "int")]);
    let rule = made.rule("r", "a:(_1,_2)", "b:(_1,_2)", "a._1~b._1 a._2~b._2");
    made.set("state", "a._1 b._1 a._2 b._2", "not used");
    made.state("G0", "x:(_1,_2)");
    made.step("G0", rule, "G1", "y:(_1,_2)");
    made.set("age", "x x._1", "7");
    made.set("state", "x._1 y._2", "copied");
    assert_eq!(replayed(&made.import()), (1, 1));
    made.set("age", "y", "7");
    assert_eq!(replayed(&made.import()), (1, 0));
}

#[test]
fn attributes_compare_as_the_rule_says() {
    for (kind, values, counts) in [
        ("int", ["1", "2", "3", "3"], [1, 3, 2, 3, 1, 2]),
        ("string", ["a", "b", "c", "c"], [1, 3, 2, 3, 1, 2]),
        ("bool", ["false", "true", "true", "true"], [3, 1, 0, 3, 1, 4]),
        ("color", ["(1,2,3,9)", "(1,2,3,100)", "(1,2,3,200)", "(1,2,3,200)"], [1, 3, 2, 3, 1, 2]),
    ] {
        let mut made = Maker::new(&[("x", kind)]);
        made.rule("r", "a:()", "", "");
        made.state("G0", "h:() i:() j:() k:()");
        ["h", "i a", "j", "k"].iter().zip(values).for_each(|(nodes, value)| made.set("x", nodes, value));
        for (op, count) in counts.into_iter().enumerate() {
            made.set("x_comp", "a", &op.to_string());
            assert_eq!(matches(&made.import(), "r"), count, "{kind} {op}");
        }
    }
}

#[test]
fn arity_is_a_least_degree_and_orientation_is_optional() {
    let mut made = Maker::new(&[]);
    let rule = made.rule("r", "a:(p) b:(p) a.p>b.p", "", "");
    made.state("G0", "h:(p) i:(p) j:(p) h.p>i.p h.p>j.p j.p>j.p");
    assert_eq!(matches(&made.import(), "r"), 4);
    made.attribute(rule, "Edge orientation enabled", "true");
    assert_eq!(matches(&made.import(), "r"), 2);
    made.set("Arity", "b.p", "3");
    assert_eq!(matches(&made.import(), "r"), 1);
    made.set("Arity", "a.p", "-1");
    assert_eq!(matches(&made.import(), "r"), 0);
}

#[test]
fn an_anti_edge_forbids_any_edge_that_passes_its_tests() {
    let mut made = Maker::new(&[("w", "int")]);
    made.rule("apart", "a:(p) b:(p) a.p!b.p", "", "");
    made.rule("along", "c:(p) d:(p) c.p>d.p d.p!c.p", "", "");
    made.state("G0", "h:(p) i:(p) j:(p) h.p>i.p i.p>j.p");
    made.set("w_isused", "c.p>d.p", "false");
    made.set("w", "h.p>i.p", "5");
    made.set("w_comp", "a.p!b.p d.p!c.p", "2");
    let import = made.import();
    assert_eq!((matches(&import, "apart"), matches(&import, "along")), (4, 2));
}

#[test]
fn w_m_and_n_become_anchor_position_and_ban() {
    let mut made = Maker::new(&[LABELS]);
    made.rule("r", "a:A(p) b:B(p)", "c:C() d:D() e:E() f:F()", "");
    made.set("W", "b.p", "true");
    made.set("M", "d e", "false");
    made.set("N", "e f", "true");
    let import = made.import();
    assert_source_has(&import, &["anchor b\n", "position c\n", "ban e, f\n"]);
    assert_warns(&import, &["the rule `r` puts a node in both M and N"]);
}

fn computing(formulas: &str) -> Maker {
    let mut made = Maker::new(&[]);
    made.declare(&[("x", "double"), ("count", "int"), ("my name", "string")]);
    let rule = made.rule("r", "a:(p) b:(p) a.p>b.p", "c:(p) d:(p) c.p>d.p", "");
    made.attribute(rule, "Rule Algorithm", formulas);
    made.state("G0", "h:(p) i:(p) h.p>i.p");
    made.step("G0", rule, "G1", "j:(p) k:(p) j.p>k.p");
    made.set("x", "h h.p>i.p", "2");
    made.set("count", "i.p", "7");
    made.set("my name", "h", "Ann");
    made
}

#[test]
fn formulas_compute_on_nodes_ports_and_edges() {
    let mut made = computing(
        "// one\rn(c).\"x\" = -(1 - max(n(a).\"x\", 0.5)) / 3; /* two */\r\n\
         edge(c.p>d.p).\"x\" = e(a.p>b.p).\"x\" * 2e1;\n\
         node(d.p).\"count\" = n(b.p).\"count\" - n(b.p).\"Arity\";\n\
         n(d).\"viewLabel\" = n(a).\"my name\" + \"!\"; n(d).\"count\" = 1;",
    );
    made.set("x", "j", "0.333333");
    made.set("x", "j.p>k.p", "40");
    made.set("count", "k.p", "6");
    made.set("viewLabel", "k", "Ann!");
    assert_eq!(replayed(&made.import()), (1, 1));
    assert_warns(&made.import(), &["gives a double to an int"]);
    made.set("x", "j", "0.334");
    assert_eq!(replayed(&made.import()), (1, 0));
}

#[test]
fn a_random_value_replays_if_it_could_be_drawn() {
    let mut made =
        computing("n(c).\"x\" = 1 + random(n(a).\"x\") - random(1); e(c.p>d.p).\"x\" = random(4);");
    made.set("x", "j.p>k.p", "3.75");
    for (value, verified) in [("0.125", 1), ("2.9", 1), ("3.1", 0)] {
        made.set("x", "j", value);
        assert_eq!(replayed(&made.import()), (1, verified), "{value}");
    }
}

#[test]
fn one_stale_id_or_property_turns_all_formulas_off() {
    for (text, warning) in [("n(999).\"x\" = 1;", "id 999 is stale"), ("n(c).\"y\" = 1;", "no property `y`")]
    {
        let import = computing(&format!("n(c).\"x\" = 5; {text}")).import();
        assert_eq!(replayed(&import), (1, 1));
        assert_warns(&import, &[warning]);
    }
}

#[test]
fn conditions_hold_as_in_porgy() {
    for (condition, count, warning) in [
        ("n(a).\"k\" > 1;", 2, None),
        ("n(a).\"k\" * 2 >= 4; n(a).\"k\" != 3;", 1, None),
        ("NotNode(\"k\" > n(a).\"k\");", 1, None),
        ("NotNode(\"k\" == 3);", 0, None),
        ("n(a).\"x\" < 1;", 0, Some("mixes a double with an int")),
        ("n(77).\"k\" > 1;", 0, Some("id 77 is stale")),
        ("n(a).\"k\" >", 0, Some("never matches")),
    ] {
        let mut made = Maker::new(&[]);
        made.declare(&[("k", "int"), ("x", "double")]);
        let rule = made.rule("r", "a:()", "", "");
        made.attribute(rule, "Rule Condition", condition);
        made.state("G0", "h:() i:() j:()");
        [("h", "1"), ("i", "2"), ("j", "3")].into_iter().for_each(|(node, value)| made.set("k", node, value));
        let import = made.import();
        assert_eq!(matches(&import, "r"), count, "{condition}");
        assert_warns(&import, warning.as_slice());
    }
}

#[test]
fn a_condition_that_mixes_numbers_is_kept_if_it_has_held() {
    let mut made = Maker::new(&[]);
    made.declare(&[("x", "double")]);
    let rule = made.rule("r", "a:()", "", "");
    made.attribute(rule, "Rule Condition", "n(a).\"x\" >= 1; n(a).\"x\" < 1.5;");
    made.state("G0", "h:() i:()");
    made.set("x", "h", "1.25");
    assert_eq!(matches(&made.import(), "r"), 0);
    made.step("G0", rule, "G1", "i");
    let import = made.import();
    assert_eq!((matches(&import, "r"), replayed(&import)), (1, (1, 1)));
    assert_warns(&import, &["compares ints with doubles by value"]);
}

#[test]
fn odd_and_repeated_names_stay_names() {
    let mut made = Maker::new(&[LABELS, ("type", "string"), ("color", "int")]);
    made.rule("a-b|c", "a:where(`,\") b:_() c:not()", "d:+(to)", "a.`~d.to");
    made.rule("a-b|c", "", "", "");
    made.rule("line\nbreak", "", "", "");
    made.strategy("a-b|c", "one(a-b|c)");
    made.state("G0", "h:where(\",`) i:_() j:not()");
    let import = made.import();
    assert_eq!(Vec::from_iter(import.rule_names()), ["a-b|c", "a-b|c", "line\nbreak"]);
    assert_eq!((matches(&import, "a-b|c_rule"), matches(&import, "a-b|c_rule_2")), (1, 1));
    assert_source_has(&import, &["strategy `a-b|c` = one(`a-b|c_rule`)", "type_2: \"\""]);
    assert_warns(&import, &[]);
}
