//! The order in which declarations are checked: each after the types that it mentions, and an
//! instance of a family as early as that allows, since later kinds may need it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::infer::groups::{self, Group};
use crate::source::{Extension, Name};
use crate::trs::{
    DataDefinition, FamilyBody, FamilyEquation, FamilyHead, FamilyInstance, Program, Signature,
    TypeDeclaration, TypeDefinition, TypeTerm, TypeTermId, TypeVariableId,
};
use crate::types::Namespace;

pub(super) enum Step {
    Types(Group),
    /// By its position; one that stands outside any class instance.
    FamilyInstance(usize),
    /// A class instance by its position, with those of the family instances in it.
    Instance(usize, Vec<usize>),
}

pub(super) struct Order<'a> {
    program: &'a Program,
    /// The positions of the type declarations, by the names that a type can mention.
    definers: FxHashMap<(Namespace, Name), u32>,
    instances: Vec<Step>,
}

/// The written types of a declaration, and then the names in them.
#[derive(Default)]
pub(super) struct Mentions(SmallVec<[TypeTermId; 16]>);

impl<'a> Order<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut order = Self { program, definers: FxHashMap::default(), instances: Vec::new() };
        for (declaration, position) in program.type_declarations.iter().zip(0..) {
            order.definers.insert((Namespace::Type, declaration.name.value), position);
            if let TypeDefinition::Data(data) = &declaration.definition {
                order.define_constructors(data, position);
            }
        }
        let mut holders = FxHashMap::default();
        for (position, instance) in program.family_instances.iter().enumerate() {
            let next = order.instances.len();
            let at =
                instance.instance.map_or(next, |holder| *holders.entry(holder).or_insert(next));
            match (instance.instance, order.instances.get_mut(at)) {
                (_, Some(Step::Instance(_, associated))) => associated.push(position),
                (Some(holder), _) => order.instances.push(Step::Instance(holder, vec![position])),
                (None, _) => order.instances.push(Step::FamilyInstance(position)),
            }
        }
        order
    }

    /// Only DataKinds lets a type mention a constructor.
    fn define_constructors(&mut self, data: &DataDefinition, position: u32) {
        if self.program.extensions.has(Extension::DataKinds) {
            self.definers.extend(
                data.constructors.iter().map(|it| ((Namespace::Value, it.name.value), position)),
            );
        }
    }

    pub fn steps(self) -> Vec<Step> {
        let (program, types) = (self.program, self.program.type_declarations.len());
        let needs = |mentions: Mentions| -> Vec<u32> {
            mentions
                .names(program)
                .iter()
                .filter_map(|name| self.definers.get(name).copied())
                .collect()
        };
        let of_instances: Vec<Vec<u32>> =
            self.instances.iter().map(|step| needs(self.mentions(step))).collect();
        let mut edges = Vec::new();
        for (declaration, position) in program.type_declarations.iter().zip(0..) {
            edges.extend(
                needs(Mentions::of(program, declaration))
                    .into_iter()
                    .map(|needed| (position, needed)),
            );
            if let TypeDefinition::Family(family) = &declaration.definition {
                edges.extend(
                    family
                        .class
                        .into_iter()
                        .flat_map(|class| [(position, class as u32), (class as u32, position)]),
                );
            }
        }
        let groups = groups::ordered(types, &edges);
        // For each position, how many groups must come before what needs it.
        let mut ready = vec![0; types];
        for (number, group) in groups.iter().enumerate() {
            group.members.iter().for_each(|&member| ready[member as usize] = number + 1);
        }
        let mut due: Vec<Vec<Step>> = (0..=groups.len()).map(|_| Vec::new()).collect();
        for (step, needed) in self.instances.into_iter().zip(of_instances) {
            due[needed.iter().map(|&it| ready[it as usize]).max().unwrap_or(0)].push(step);
        }
        let mut due = due.into_iter();
        let mut steps = due.next().unwrap_or_default();
        for (group, instances) in groups.into_iter().zip(due) {
            steps.push(Step::Types(group));
            steps.extend(instances);
        }
        steps
    }

    fn mentions(&self, step: &Step) -> Mentions {
        let (program, mut mentions) = (self.program, Mentions::default());
        match step {
            Step::Types(_) => {}
            Step::FamilyInstance(position) => {
                mentions.family_instance(program, &program.family_instances[*position])
            }
            Step::Instance(position, associated) => {
                let instance = &program.instances[*position];
                mentions.variables(program, &instance.variables);
                mentions.0.extend(instance.context.iter().copied().chain([instance.head]));
                associated.iter().for_each(|&it| {
                    mentions.family_instance(program, &program.family_instances[it])
                });
            }
        }
        mentions
    }
}

impl Mentions {
    pub fn of(program: &Program, declaration: &TypeDeclaration) -> Self {
        let mut mentions = Self::default();
        mentions.variables(program, &declaration.parameters);
        mentions.0.extend_from_slice(&declaration.context);
        mentions.0.extend(declaration.kind_signature.as_ref().map(|signature| signature.body));
        match &declaration.definition {
            TypeDefinition::Synonym(body) => mentions.0.push(*body),
            TypeDefinition::Class(class) => {
                let body = |(_, signature): &(_, Signature)| signature.body;
                mentions.0.extend(class.methods.iter().chain(&class.default_signatures).map(body));
            }
            TypeDefinition::Data(data) => mentions.data(program, data),
            TypeDefinition::Family(family) => {
                mentions.0.extend(
                    family
                        .kind
                        .into_iter()
                        .chain(family.shared_kinds.iter().map(|&(_, kind)| kind)),
                );
                for FamilyEquation { head, right } in
                    family.equations.iter().flatten().chain(&family.default)
                {
                    mentions.head(program, head);
                    mentions.0.push(*right);
                }
            }
        }
        mentions
    }

    fn variables(&mut self, program: &Program, variables: &[TypeVariableId]) {
        self.0.extend(variables.iter().filter_map(|&variable| program[variable].kind));
    }

    fn head(&mut self, program: &Program, head: &FamilyHead) {
        self.variables(program, &head.variables);
        self.0.push(head.left);
    }

    fn data(&mut self, program: &Program, data: &DataDefinition) {
        self.0.extend(data.kind);
        for constructor in &data.constructors {
            self.variables(program, &constructor.variables);
            self.0.extend(constructor.context.iter().copied().chain(constructor.result));
            self.0.extend(constructor.fields.iter().map(|field| field.annotation));
        }
    }

    fn family_instance(&mut self, program: &Program, instance: &FamilyInstance) {
        self.head(program, &instance.head);
        match &instance.body {
            FamilyBody::Type(right) => self.0.push(*right),
            FamilyBody::Data { context, definition, .. } => {
                self.0.extend_from_slice(context);
                self.data(program, definition);
            }
        }
    }

    /// The module's own type constructors, classes and promoted constructors among them.
    pub fn names(mut self, program: &Program) -> SmallVec<[(Namespace, Name); 8]> {
        let mut found = SmallVec::new();
        while let Some(written) = self.0.pop() {
            match &program[written].value {
                TypeTerm::Constructor(it) if it.origin == program.origin => {
                    found.push((Namespace::Type, it.name))
                }
                TypeTerm::Promoted(it) if it.origin == program.origin => {
                    found.push((Namespace::Value, it.name))
                }
                _ => program.push_parts(written, &mut self.0),
            }
        }
        found
    }
}
