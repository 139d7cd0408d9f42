//! Finds a program's [`Landmark`]s, and the clues by which each will be known again after an edit.

use rustc_hash::FxHashMap;

use super::{ActionId, Callee, Function, FunctionId, Inst, Literal, Program, Role, UnaryOp};
use crate::instructions::{Effect, ParameterRole};
use crate::story::{
    ActionKind, Anchor, Arg, Body, DefinitionId, Digest, Fingerprint, FirstAndLater, Handler, Landmark,
    Sketch, Words,
};

/// How many cues one play of a frame may have.
const MOST_CUES: usize = 8;

/// Choices and draws in written order, then the entries of each definition, then the chapters.
pub(super) fn find(program: &Program) -> Vec<Landmark> {
    let story = &program.story;
    let mut finder = Finder { program, holders: vec![Digest::NONE; program.functions.len()] };
    for definition in &story.definitions {
        let id = Digest::of(&story.containers[definition.container.index()].id);
        definition.body.functions().into_iter().for_each(|function| finder.holders[function.index()] = id);
    }
    let mut landmarks = finder.choices_and_draws();
    let mut add =
        |anchor, fingerprint| landmarks.push(Landmark { anchor, fingerprint, cues: Box::default() });
    for (index, definition) in story.definitions.iter().enumerate() {
        finder.entries(DefinitionId::new(index), &definition.body, &mut add);
    }
    for (index, chapter) in story.chapters.iter().enumerate() {
        let (_, detail) = finder.slot(Some(chapter.entry));
        add(
            Anchor::Chapter(index),
            Fingerprint { words: Digest::of(&chapter.name), detail, ..Fingerprint::default() },
        );
    }
    landmarks
}

/// What a function does, as far as that helps to know the landmarks in it.
#[derive(Clone, Copy)]
enum Clue<'p> {
    Says(ActionId),
    /// Puts a literal in a variable, perhaps for a shared frame to say.
    SetsText(&'p str),
    /// Plays the container with this ID.
    Plays(Digest),
    Asks(ActionId),
    Draws(ActionId),
}

struct Finder<'p> {
    program: &'p Program,
    /// By function, the ID of the container that it belongs to.
    holders: Vec<Digest>,
}

impl<'p> Finder<'p> {
    fn clues(&self, function: &'p Function) -> impl Iterator<Item = Clue<'p>> {
        let blocks = function.reverse_postorder().into_iter().map(|block| &function.blocks[block.index()]);
        blocks.flat_map(move |block| {
            let performed = block.insts.iter().flat_map(move |inst| {
                inst.actions()
                    .filter_map(move |action| self.action_clue(action))
                    .chain(self.text_set_by(inst))
            });
            performed.chain(block.exit.callee().and_then(|callee| match callee {
                Callee::Function(callee) => Some(Clue::Plays(self.holders[callee.index()])),
                Callee::Action(action) => self.action_clue(action),
            }))
        })
    }

    fn text_set_by(&self, inst: &Inst) -> Option<Clue<'p>> {
        let Inst::Unary { op: UnaryOp::Copy, operand, .. } = *inst else { return None };
        if let Literal::Text(text) = self.program.constant(operand)? {
            Some(Clue::SetsText(text))
        } else {
            None
        }
    }

    fn action_clue(&self, id: ActionId) -> Option<Clue<'p>> {
        match &self.program.story.action(id).kind {
            ActionKind::Say(_) => Some(Clue::Says(id)),
            ActionKind::PickRecord { .. } => Some(Clue::Asks(id)),
            ActionKind::Instruction { op, args } => {
                op.describe().effects.iter().find_map(|effect| match effect {
                    Effect::Asks(_) => Some(Clue::Asks(id)),
                    Effect::Randomises => Some(Clue::Draws(id)),
                    Effect::PlaysNow => Some(Clue::Plays(self.extended(Digest::NONE, args.first()?))),
                    _ => None,
                })
            }
            ActionKind::Define(_)
            | ActionKind::ChapterMenu
            | ActionKind::ReadLine { .. }
            | ActionKind::Draw { .. } => None,
        }
    }

    fn choices_and_draws(&self) -> Vec<Landmark> {
        let mut found: Vec<(ActionId, Landmark)> = Vec::new();
        let mut plays = Vec::new();
        for (function, &holder) in self.program.functions.iter().zip(&self.holders) {
            // What has led up to this point since the last prompt, and the draws that await a speech.
            let (mut lead, mut cues, mut draws) = (None, Vec::new(), Vec::<usize>::new());
            let mut earlier = [None; 2];
            for clue in self.clues(function) {
                match clue {
                    Clue::Says(_) => {
                        for draw in draws.drain(..) {
                            let print = &mut found[draw].1.fingerprint;
                            (print.words, print.sketch) = (self.digest(clue), self.sketch(Some(clue)));
                        }
                        cues.retain(|cue| !matches!(cue, Clue::Says(_)));
                        cues.push(clue);
                        earlier = [lead.replace(clue), earlier[0]];
                    }
                    Clue::SetsText(_) if cues.len() < MOST_CUES => cues.push(clue),
                    Clue::SetsText(_) => {}
                    Clue::Plays(id) => {
                        plays.extend(cues.drain(..).map(|cue| (id, cue)));
                        earlier = [lead.replace(clue), earlier[0]];
                    }
                    Clue::Asks(action) => {
                        let digest = |clue: Option<Clue>| clue.map_or(Digest::NONE, |clue| self.digest(clue));
                        let mut choice = self.landmark(Anchor::Choice(action), action, holder, digest(lead));
                        choice.fingerprint.earlier = std::mem::take(&mut earlier).map(digest);
                        choice.fingerprint.sketch = self.sketch(lead.take());
                        found.push((action, choice));
                        cues.clear();
                    }
                    Clue::Draws(action) => {
                        draws.push(found.len());
                        found.push((
                            action,
                            self.landmark(Anchor::Draw(action), action, holder, Digest::NONE),
                        ));
                    }
                }
            }
        }
        found.sort_by_key(|(action, _)| *action);
        let mut landmarks = Vec::from_iter(found.into_iter().map(|(_, landmark)| landmark));
        self.give_cues(&mut landmarks, &plays);
        landmarks
    }

    /// Only the first choice of a frame gets them: the speech before the play is long past at the others.
    fn give_cues(&self, landmarks: &mut [Landmark], plays: &[(Digest, Clue<'p>)]) {
        let mut firsts: FxHashMap<Digest, (&mut Landmark, FxHashMap<Digest, usize>)> = FxHashMap::default();
        for landmark in landmarks.iter_mut().filter(|landmark| matches!(landmark.anchor, Anchor::Choice(_))) {
            firsts.entry(landmark.fingerprint.holder).or_insert((landmark, FxHashMap::default()));
        }
        for &(id, cue) in plays {
            if let Some((_, counts)) = firsts.get_mut(&id) {
                *counts.entry(self.digest(cue)).or_default() += 1;
            }
        }
        for (landmark, counts) in firsts.into_values() {
            let telling = counts.into_iter().filter(|&(cue, count)| count == 1 && cue != Digest::NONE);
            landmark.cues = telling.map(|(cue, _)| cue).collect();
            landmark.cues.sort_unstable();
        }
    }

    fn landmark(&self, anchor: Anchor, action: ActionId, holder: Digest, words: Digest) -> Landmark {
        let (mut shape, mut detail) = (Vec::new(), Digest::NONE);
        for (role, arg) in
            self.program.story.action(action).kind.roles().filter(|(_, arg)| **arg != Arg::Absent)
        {
            match role {
                ParameterRole::Plays(..) | ParameterRole::VariableName => {
                    shape.push(self.extended(Digest::NONE, arg))
                }
                _ => detail = self.extended(detail, arg).then("|"),
            }
        }
        Landmark {
            anchor,
            fingerprint: Fingerprint {
                shape: sorted(shape),
                holder,
                words,
                detail,
                ..Fingerprint::default()
            },
            cues: Box::default(),
        }
    }

    fn entries(&self, id: DefinitionId, body: &Body, add: &mut impl FnMut(Anchor, Fingerprint)) {
        let entry = |words: &[&Arg], slots: FirstAndLater| {
            let [(first_plays, detail), (later_plays, _)] =
                [slots.first, slots.later].map(|slot| self.slot(slot));
            let words = words.iter().fold(Digest::NONE, |digest, arg| self.extended(digest, arg).then("|"));
            Fingerprint {
                shape: sorted(first_plays.into_iter().chain(later_plays).collect()),
                words,
                detail,
                ..Fingerprint::default()
            }
        };
        match body {
            Body::Frame(_) => {}
            Body::Testimony(testimony) => {
                for (index, statement) in testimony.statements.iter().enumerate() {
                    let slots = FirstAndLater { first: statement.press, later: statement.say };
                    add(
                        Anchor::Statement(id, index),
                        Fingerprint {
                            words: self.slot(statement.say).1,
                            sketch: self.sketch(self.first_clue(statement.say)),
                            ..entry(&[], slots)
                        },
                    );
                }
            }
            Body::Investigation(room) => {
                for (index, topic) in room.topics.iter().enumerate() {
                    add(Anchor::Topic(id, index), entry(&[&topic.label], topic.slots));
                }
                for (index, way) in room.moves.iter().enumerate() {
                    add(
                        Anchor::Move(id, index),
                        entry(&[&way.label], FirstAndLater { first: way.slot, later: None }),
                    );
                }
                for (index, point) in room.points.iter().enumerate() {
                    add(Anchor::Point(id, index), entry(&[&point.x, &point.y], point.slots));
                }
            }
        }
    }

    /// What a slot starts by playing, if it does, and a digest of whatever it starts with.
    fn slot(&self, slot: Handler) -> (Option<Digest>, Digest) {
        let first = self.first_clue(slot);
        let played = if let Some(Clue::Plays(id)) = first { Some(id) } else { None };
        (played, first.map_or(Digest::NONE, |clue| self.digest(clue)))
    }

    fn first_clue(&self, slot: Handler) -> Option<Clue<'p>> {
        slot.and_then(|function: FunctionId| self.clues(&self.program.functions[function.index()]).next())
    }

    fn sketch(&self, clue: Option<Clue<'_>>) -> Sketch {
        if let Some(Clue::Says(action)) = clue
            && let ActionKind::Say(say) = &self.program.story.action(action).kind
            && let Words::Scanned(pieces) = &say.words
        {
            return Sketch::of_speech(pieces);
        }
        Sketch::default()
    }

    fn digest(&self, clue: Clue<'_>) -> Digest {
        match clue {
            Clue::Says(action) if let ActionKind::Say(say) = &self.program.story.action(action).kind => {
                match &say.words {
                    Words::Scanned(pieces) => Digest::of_speech(pieces),
                    Words::Variable(_) => Digest::NONE,
                }
            }
            Clue::SetsText(text) => Digest::of(text),
            Clue::Plays(id) => id,
            Clue::Says(_) | Clue::Asks(_) | Clue::Draws(_) => Digest::NONE,
        }
    }

    /// `digest` and then an argument as it is written.
    fn extended(&self, digest: Digest, arg: &Arg) -> Digest {
        match arg {
            Arg::Variable(slot) => match &self.program.story.variables[slot.index()].role {
                Role::Named(name) => digest.then("#").then(name),
                _ => digest.then("#"),
            },
            literal => digest.then(&literal.text(&[])),
        }
    }
}

fn sorted(mut digests: Vec<Digest>) -> Vec<Digest> {
    digests.sort_unstable();
    digests.dedup();
    digests
}
