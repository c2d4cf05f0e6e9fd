//! Rewriting by hand: the rules with their counts and breakpoints, and the picked rule's matches.

use std::sync::Arc;

use egui::{Button, Response, RichText, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use portwright_formats::picture::Element;
use portwright_graphs::Serial;
use portwright_rules::why::{Certainty, Miss};
use portwright_rules::{MatchImage, RuleId};

use super::{heading, name, sentence};
use crate::explore::debugger::Motion;
use crate::explore::session::Session;
use crate::explore::survey::{Count, Survey};
use crate::explore::{Request, marks};
use crate::theme::Palette;

const ROW: f32 = 22.0;
/// The most lines of a rule that its tooltip shows.
const HINT_LINES: usize = 16;

/// The rule that the user has picked, and what they are pointing at.
#[derive(Debug, Default)]
pub struct Hand {
    pub rule: Option<RuleId>,
    /// Nodes that were clicked, which the matches on offer must have.
    pub(super) pinned: Vec<Serial>,
    /// The match, or else the obstacle, under the pointer in the list.
    pub(super) pointed: Option<usize>,
    /// The element under the pointer on the graph.
    pub(super) hovered: Option<Element>,
}

impl Hand {
    pub fn forget_state(&mut self) {
        self.pinned.clear();
    }

    /// Lets go of the clicked nodes or else of the rule, and tells whether anything was held.
    pub fn let_go(&mut self) -> bool {
        !std::mem::take(&mut self.pinned).is_empty() || self.rule.take().is_some()
    }

    /// The matches on offer, by their places in the survey.
    pub(super) fn offered<'a>(&'a self, survey: &'a Survey) -> impl Iterator<Item = (usize, &'a MatchImage)> {
        survey
            .matches
            .iter()
            .enumerate()
            .filter(|(_, at)| self.pinned.iter().all(|node| at.nodes.contains(node)))
    }
}

impl Session {
    /// The survey of the state on view and the picked rule, once it is ready.
    pub(super) fn survey(&self) -> Option<&Survey> {
        self.surveyor.answer((self.derivation.selected(), self.hand.rule))
    }

    pub(super) fn pick(&mut self, rule: Option<RuleId>) {
        self.hand = Hand { rule, ..Hand::default() };
        (self.debugger.motion, self.is_playing_branch) = (Motion::Still, false);
    }

    /// Applies the picked rule at one of the survey's matches. That ends a run that was paused.
    pub(super) fn apply(&mut self, place: usize) {
        let at = self.survey().and_then(|survey| survey.matches.get(place)).cloned();
        let Some((rule, at)) = self.hand.rule.zip(at) else { return };
        let picked = self.derivation.model.program.rule(rule);
        if picked.has_effects() {
            let cause = "needs the choice points or native state of a run, so it cannot be applied by hand";
            return self.requests.push(Request::Notify(format!("`{}` {cause}.", picked.name())));
        }
        self.debugger.cancel();
        if let Err(mismatch) = self.derivation.rewrite(rule, at, self.debugger.seed) {
            let rule = self.derivation.model.program.rule(rule).name();
            self.requests.push(Request::Notify(format!("`{rule}` was not applied: {mismatch}")));
        }
    }

    pub(super) fn rules_pane(&mut self, ui: &mut Ui) {
        self.hand.pointed = None;
        let rules = self.derivation.model.program.rules().len();
        heading(ui, "Rules", |ui| _ = ui.label(RichText::new("matches").small().weak()));
        if rules == 0 {
            ui.weak("The model has no rules.");
            return;
        }
        let share = if self.hand.rule.is_some() { 0.42 } else { 1.0 };
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 1.0);
            let area = ScrollArea::vertical().id_salt("rules").max_height(share * ui.available_height());
            area.auto_shrink([false, true]).show_rows(ui, ROW, rules, |ui, rows| {
                rows.for_each(|row| _ = ui.horizontal(|ui| self.rule_row(ui, RuleId(row as u32))));
            });
        });
        match self.hand.rule {
            Some(rule) => self.picked_rule(ui, rule),
            None if ui.available_height() > 50.0 => {
                ui.add_space(4.0);
                ui.label(
                    RichText::new("Pick a rule to apply it by hand, or to see why it does not match.")
                        .small()
                        .weak(),
                );
            }
            None => {}
        }
    }

    fn rule_row(&mut self, ui: &mut Ui, rule: RuleId) {
        let (program, palette) = (Arc::clone(&self.derivation.model.program), Palette::of(ui));
        let title = program.rule(rule).name();
        if breakpoint(ui, title, self.debugger.breakpoints.contains(&rule)).clicked() {
            self.debugger.toggle_breakpoint(rule);
        }
        let survey = self.surveyor.latest.as_ref().filter(|_| !self.is_flat_out());
        let (count, colour) = match survey.and_then(|survey| survey.counts.get(rule.index())) {
            Some(Count::Exactly(0)) => ("0".to_owned(), palette.faint),
            Some(Count::Exactly(count)) => (count.to_string(), palette.accent),
            Some(Count::AtLeast(count)) => (format!("{count}+"), palette.accent),
            Some(Count::Faulty(_)) => ("error".to_owned(), palette.bad),
            None => (String::new(), palette.faint),
        };
        let is_stale = survey.is_some_and(|survey| survey.question.0 != self.view.state);
        let colour = if is_stale { colour.gamma_multiply(0.5) } else { colour };
        let is_picked = self.hand.rule == Some(rule);
        let button = Button::selectable(is_picked, RichText::new(title).monospace());
        let button = button.right_text(RichText::new(&count).color(colour)).truncate();
        let response = ui.add(button.min_size(vec2(ui.available_width(), ROW)));
        name(&response, &format!("Rule {title}, matches: {count}"));
        // The tooltip would cover the matches of a rule that was just picked.
        let response = if is_picked { response } else { response.on_hover_ui(|ui| self.rule_hint(ui, rule)) };
        if response.clicked() {
            self.pick((!is_picked).then_some(rule));
        }
    }

    /// A rule's documentation and its text.
    fn rule_hint(&self, ui: &mut Ui, rule: RuleId) {
        let model = &self.derivation.model;
        let (at, mut declarations) =
            (model.program.rule(rule).span().start, model.document.model.declarations.iter());
        let declared = declarations.find(|declared| (declared.span.start..declared.span.end).contains(&at));
        let Some(declared) = declared else { return };
        if let Some(doc) = &declared.doc {
            ui.label(sentence(
                ui,
                &doc.split_whitespace().collect::<Vec<_>>().join(" "),
                Palette::of(ui).text,
            ));
        }
        let lines = model.document.sources.text(declared.span).lines().take(HINT_LINES + 1).enumerate();
        let lines: Vec<_> = lines.map(|(place, line)| if place < HINT_LINES { line } else { "…" }).collect();
        ui.set_max_width(560.0);
        ui.label(RichText::new(lines.join("\n")).monospace().size(12.0).weak());
    }

    fn picked_rule(&mut self, ui: &mut Ui, rule: RuleId) {
        ui.separator();
        let Some(survey) = self.survey() else {
            heading(ui, "Matching…", |_| {});
            return;
        };
        if !survey.matches.is_empty() {
            return self.match_list(ui, rule);
        }
        let (miss, count) = (survey.miss.clone(), survey.counts.get(rule.index()).cloned());
        let sources = self.derivation.model.document.sources.clone();
        heading(ui, "Why it does not match", |ui| {
            self.place(ui, &sources, self.derivation.model.program.rule(rule).span())
        });
        ScrollArea::vertical().id_salt("why").auto_shrink(false).show(ui, |ui| match (count, miss) {
            (Some(Count::Faulty(fault)), _) => {
                ui.label(sentence(
                    ui,
                    &format!("Matching stops with an error: {}", fault.kind()),
                    Palette::of(ui).bad,
                ));
                self.place(ui, &sources, fault.span());
            }
            (_, Some(miss)) => self.obstacles(ui, &miss),
            (_, None) => _ = ui.label("A random condition did not hold this time."),
        });
    }

    fn match_list(&mut self, ui: &mut Ui, rule: RuleId) {
        heading(ui, "Click a match to apply it", |ui| {
            if !self.hand.pinned.is_empty()
                && ui.button("All").on_hover_text("Offer every match again  (Escape)").clicked()
            {
                self.hand.pinned.clear();
            }
        });
        let Some(survey) = self.survey() else { return };
        let offered: Vec<_> = self.hand.offered(survey).collect();
        let (rule, graph) = (self.derivation.model.program.rule(rule), &self.view.graph);
        let (mut pointed, mut clicked, mut sought) = (None, None, None);
        ui.spacing_mut().item_spacing.y = 1.0;
        ScrollArea::vertical().id_salt("matches").auto_shrink(false).show_rows(
            ui,
            ROW,
            offered.len(),
            |ui, rows| {
                for &(place, at) in &offered[rows] {
                    let nodes = rule
                        .node_names()
                        .zip(&at.nodes)
                        .map(|(own, node)| format!("{own}={}", graph.names().get(*node)));
                    let ports = rule.port_variable_names().zip(&at.ports);
                    let ports = ports
                        .map(|(own, port)| format!("${own}={}", graph.signature().port_name_text(*port)));
                    let text = nodes
                        .chain(ports)
                        .reduce(|text, more| text + " " + &more)
                        .unwrap_or_else(|| "anywhere".to_owned());
                    let button =
                        Button::selectable(false, RichText::new(&text).monospace()).right_text("").truncate();
                    let response = ui.add(button.min_size(vec2(ui.available_width(), ROW)));
                    name(&response, &format!("Match {text}"));
                    let response =
                        response.on_hover_text(format!("{text}\nClick to apply; right-click to go there."));
                    pointed = pointed.or((response.hovered() || response.has_focus()).then_some(place));
                    clicked = clicked.or(response.clicked().then_some(place));
                    sought = sought.or(at.nodes.first().copied().filter(|_| response.secondary_clicked()));
                }
            },
        );
        self.hand.pointed = pointed;
        sought.into_iter().for_each(|node| self.canvas.reveal(&marks::node(&self.view.graph, node)));
        clicked.into_iter().for_each(|place| self.apply(place));
    }

    fn obstacles(&mut self, ui: &mut Ui, miss: &Miss) {
        let (palette, graph) = (Palette::of(ui), Arc::clone(&self.view.graph));
        let sources = self.derivation.model.document.sources.clone();
        if !miss.bindings.is_empty() {
            let placed = miss
                .bindings
                .iter()
                .map(|bound| format!("`{}` at `{}`", bound.name, graph.names().get(bound.node)));
            let text = format!("It comes closest with {}, but:", placed.collect::<Vec<_>>().join(", "));
            ui.label(sentence(ui, &text, palette.faint));
        }
        for (place, obstacle) in miss.obstacles.iter().enumerate() {
            let frame =
                egui::Frame::new().fill(palette.panel.lerp_to_gamma(palette.bad, 0.1)).corner_radius(5.0);
            let card = frame.inner_margin(6.0).show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.spacing_mut().item_spacing.y = 2.0;
                let label = ui.add(
                    egui::Label::new(sentence(ui, &obstacle.message, palette.text)).sense(Sense::click()),
                );
                if let (true, Some(node)) = (label.clicked(), obstacle.nodes.first()) {
                    self.canvas.reveal(&marks::node(&graph, *node));
                }
                self.place(ui, &sources, obstacle.span);
            });
            self.hand.pointed = self.hand.pointed.or(card.response.contains_pointer().then_some(place));
        }
        let doubt = match miss.certainty {
            Certainty::Nearest => None,
            Certainty::NoMatch | Certainty::Unfinished => {
                Some("The search was cut short, so there may be a nearer miss")
            }
        };
        for note in miss.notes.iter().map(|note| note.message.as_str()).chain(doubt) {
            ui.label(sentence(ui, note, palette.faint));
        }
    }
}

fn breakpoint(ui: &mut Ui, rule: &str, is_set: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(16.0, ROW), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_set, format!("Break on {rule}")));
    let palette = Palette::of(ui);
    if is_set {
        ui.painter().circle_filled(rect.center(), 5.0, palette.bad);
    } else {
        let is_near = response.hovered() || response.has_focus();
        ui.painter().circle_stroke(
            rect.center(),
            4.0,
            (1.2, if is_near { palette.bad } else { palette.faint.gamma_multiply(0.6) }),
        );
    }
    response.on_hover_text("Breakpoint: pause a run whenever it applies this rule")
}
