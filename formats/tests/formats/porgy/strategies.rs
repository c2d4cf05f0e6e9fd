//! Strategies in current and old spellings.

use portwright_formats::porgy::Import;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::DeclarationKind;

use super::maker::Maker;
use super::{LABELS, assert_source_has, assert_warns};

fn project(text: &str) -> Import {
    let mut made = Maker::new(&[LABELS, ("state", "string")]);
    made.declare(&[("viewColor", "color"), ("x", "double"), ("seen", "bool")]);
    for name in ["a", "b", "a-1", "idle", "one step", "a||c"] {
        made.rule(name, "", "", "");
    }
    made.state("G0", "h:H(p)");
    made.strategy("both", "one(a); one(b) // no line end");
    made.strategy("loop", "#s#");
    made.strategy("s", text);
    made.files.retain(|(name, _)| !name.contains("loop") || text.contains("#loop#"));
    made.import()
}

fn translation(import: &Import) -> String {
    let document = import.document(Sources::new()).unwrap();
    document.compile().unwrap();
    let found = document.model.declarations.iter().find_map(|declared| match &declared.kind {
        DeclarationKind::Strategy(name, body) if name.value == "s" => Some(body.to_string()),
        _ => None,
    });
    found.unwrap()
}

#[test]
fn each_spelling_has_its_translation() {
    for (porgy, ours) in [
        ("a; all(b); match(a-1); ID; fail;", "one(a); all(b); match(`a-1`); Id; Fail"),
        ("idle; one step; one(one step)", "one(idle); one(`one step`); one(`one step`)"),
        ("a||b; one(a || b||a); a||c", "one(a || b); one(a || b || a); one(`a||c`)"),
        ("((a;b)orelse(b))orelse(try(not(a)))", "(one(a); one(b)) orelse one(b) orelse try(not(one(a)))"),
        ("repeat(a)(3); while(a)do(b)(2)", "repeat(one(a))max(3); while(one(a))do(one(b))max(2)"),
        ("while(a)do(b)min(2)max(5)", "for(2)do(match(one(a)); one(b)); while(one(a))do(one(b))max(3)"),
        ("if(a)then(b) /* c */ else (id)", "if(one(a))then(one(b))else(Id)"),
        ("ppick(a;b, id, {0.25, 0.75})", "ppick(one(a); one(b), 0.25, Id, 0.75)"),
        (
            "ppick(a,0.5,b,0.5); one(ppick(a/1,b/3))",
            "ppick(one(a), 0.5, one(b), 0.5); ppick(one(a), 0.25, one(b), 0.75)",
        ),
        ("all(ppick(a,b,{0.5,0.5}))", "ppick(all(a), 0.5, all(b), 0.5)"),
        ("setPos(all(crtGraph)); setBan(one(CrtPos))", "setPos(CrtGraph); setBan(one(CrtPos))"),
        (
            "isEmpty(crtPos [cup] crtBan [cap] crtGraph \\ crtPos)",
            "isEmpty((CrtPos + CrtBan) & (CrtGraph \\ CrtPos))",
        ),
        (
            "all(crtPos) != [EmptySet]; one(crtBan) [subSet] (crtPos)",
            "CrtPos != Empty; one(CrtBan) [subSet] CrtPos",
        ),
        ("setPos(Property(\"viewLabel\",\"H\",CrtGraph))", "setPos(Property(label == \"H\", CrtGraph))"),
        ("setPos(NextSuc(CrtPos))", "setPos(ngb(CrtPos, port, state == \"next\"))"),
        ("setPos(ngbOut(crtPos,node,true))", "setPos(ngbOut(CrtPos, node))"),
        ("setPos(ngbIn(crtPos,Port,OutArity < \"99\"))", "setPos(ngbIn(CrtPos, port, OutArity < 99))"),
        (
            "isEmpty(property(crtPos,node,viewColor==\"(0,0,255,100)\" && x>=-0.5 && seen==\"true\" && x<Arity))",
            "isEmpty(Property(color == \"#0000ff64\" and x >= -0.5 and seen == true and x < Arity, CrtPos))",
        ),
        (
            "isEmpty(property(crtPos,edge,state=~\"a|\\d\"))",
            "isEmpty(property(CrtPos, edge, state =~ \"^(?:a|\\\\d)$\"))",
        ),
        ("repeat(#both#); a", "repeat(both); one(a)"),
        ("#both# orelse (a)", "both orelse one(a)"),
    ] {
        let import = project(porgy);
        assert_warns(&import, &[]);
        assert_eq!(translation(&import), ours);
    }
}

#[test]
fn a_long_strategy_is_the_same_once_laid_out() {
    let steps = "a;b;a;b;a;b;a;b;a;b;a;b;a;b";
    let ours = steps.replace('a', "one(a)").replace('b', "one(b)").replace(';', "; ");
    let import =
        project(&format!("while({steps})do(if(a)then(({steps})orelse(b))else(ppick({steps},1)))(2)"));
    assert_eq!(
        translation(&import),
        format!("while({ours})do(if(one(a))then(({ours}) orelse one(b))else(ppick({ours}, 1.0)))max(2)")
    );
    assert!(import.design().source.lines().all(|line| line.len() <= 110), "{}", import.design().source);
}

#[test]
fn a_macro_that_is_no_whole_step_or_set_is_written_out() {
    let mut made = Maker::new(&[]);
    made.rule("r", "", "", "");
    made.strategy("name", "r");
    made.strategy("here", "crtPos");
    made.strategy("union", "crtPos [cup] crtBan");
    made.strategy("s", "all(#name#); setPos(#union# \\ crtPos)");
    made.strategy("t", "setBan(#here#)");
    let import = made.import();
    assert_eq!(translation(&import), "all(r); setPos(CrtPos + (CrtBan \\ CrtPos))");
    assert_source_has(&import, &["focus here = CrtPos", "strategy t = setBan(here)"]);
    assert_warns(&import, &["`here` is only a set", "`union` is only a set"]);
}

#[test]
fn what_cannot_be_carried_over_is_named() {
    let deep = format!("{}a{}", "try(".repeat(5000), ")".repeat(5000));
    for (porgy, ours, warning) in [
        ("a; update(\"Degree\" {type:\"}\", n:1}); b", "one(a); Id; one(b)", "the plug-in `Degree`"),
        ("nppick(a,b,\"w.py\")", "ppick(one(a), 0.5, one(b), 0.5)", "the Python script `w.py`"),
        ("one(ppick(a,b,\"w.py\"))", "ppick(one(a), 0.5, one(b), 0.5)", "the Python script `w.py`"),
        (" // nothing", "Fail", "it is empty"),
        ("a;\r\nboth", "Fail", "line 2 has `both`"),
        ("one(ppick(one(a),one(b),{0.5,0.5}))", "Fail", "where the name of a rule should come"),
        ("isEmpty(property(crtPos,node,x=>1))", "Fail", "where a comparison should come"),
        ("isEmpty(property(crtPos,node,state==''a''))", "Fail", "line 1 has `''a''"),
        ("isEmpty(property(crtPos,node,state=~\"[\"))", "Fail", "cannot be carried over"),
        ("ppick(a,b,{1})", "Fail", "one weight for each branch"),
        (&deep, "Fail", "brackets are open"),
    ] {
        let import = project(porgy);
        assert_eq!(translation(&import), ours);
        assert_warns(&import, &[warning]);
        assert!(import.warnings()[0].message.starts_with("the strategy `s` "));
    }
    assert_warns(&project("#loop#"), &["`#loop#` contains itself", "`#s#` contains itself"]);
}

#[test]
fn macros_that_double_are_cut_short() {
    let mut made = Maker::new(&[]);
    made.strategy("m0", &format!("id /*{}*/", " ".repeat(100_000)));
    (1..40).for_each(|level| made.strategy(&format!("m{level}"), &format!("#m{0}#; #m{0}#", level - 1)));
    let import = made.import();
    assert!(import.warnings().iter().any(|warning| warning.message.contains("longer than 256 KiB")));
}
