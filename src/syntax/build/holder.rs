//! Keeps the grammar's lists and boxes, so that its stack holds only handles.
//!
//! If any symbol of the grammar needed dropping, every step of the parser would pay for it. With
//! plain `Vec`s and `Box`es as symbols, checking a large module takes 5% more instructions.

use std::any::Any;
use std::marker::PhantomData;

/// Stands for a `T` in the [`Holder`], which can be taken once.
pub struct Held<T>(u32, PhantomData<T>);

pub type List<T> = Held<Vec<T>>;

#[derive(Default)]
pub struct Holder(Vec<Option<Box<dyn Any>>>);

impl Holder {
    pub fn hold<T: Any>(&mut self, value: T) -> Held<T> {
        self.0.push(Some(Box::new(value)));
        Held(self.0.len() as u32 - 1, PhantomData)
    }

    pub fn take<T: Any>(&mut self, held: Held<T>) -> T {
        let value = self.0[held.0 as usize].take();
        while self.0.pop_if(|last| last.is_none()).is_some() {}
        *value.and_then(|value| value.downcast().ok()).expect("a handle is not `Copy`")
    }

    pub fn take_any<T: Any>(&mut self, held: Option<Held<T>>) -> Option<T> {
        held.map(|held| self.take(held))
    }

    pub fn change<T: Any>(&mut self, held: Held<T>, change: impl FnOnce(&mut T)) -> Held<T> {
        let value = self.0[held.0 as usize].as_mut().and_then(|value| value.downcast_mut());
        change(value.expect("a handle is not `Copy`"));
        held
    }

    pub fn push<T: Any>(&mut self, list: List<T>, item: T) -> List<T> {
        self.change(list, |items| items.push(item))
    }

    /// Like [`Self::push`], for an item that is held too.
    pub fn append<T: Any>(&mut self, list: List<T>, item: Held<T>) -> List<T> {
        let item = self.take(item);
        self.push(list, item)
    }

    pub fn empty<T: Any>(&mut self) -> List<T> {
        self.hold(Vec::new())
    }

    /// A list of one item.
    pub fn only<T: Any>(&mut self, item: Held<T>) -> List<T> {
        let item = self.take(item);
        self.hold(vec![item])
    }
}

#[test]
fn values_come_back_in_any_order() {
    let mut holder = Holder::default();
    let (word, number) = (holder.hold("word"), holder.hold(1));
    let numbers = holder.only(number);
    assert_eq!(holder.take(word), "word");
    let numbers = holder.push(numbers, 2);
    assert_eq!(holder.take(numbers), [1, 2]);
    assert!(holder.0.is_empty());
}
