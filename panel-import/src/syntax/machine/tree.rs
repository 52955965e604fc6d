//! C as a tree.

use std::rc::Rc;

use crate::syntax::cpp::Token;

#[derive(Clone, Debug, Default)]
pub struct Type<'a> {
    pub(super) base: Base<'a>,
    pub(super) pointers: usize,
    /// The length of each dimension, the outermost first. `None` is `[]`.
    pub(super) lengths: Vec<Option<Rc<Node<'a>>>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Base<'a> {
    Integer {
        bits: u32,
        is_signed: bool,
    },
    /// A structure or a union, with its tag. One that the file defines has an index too.
    Record(&'a str, Option<usize>),
    /// `void`, or a type of some header.
    #[default]
    Other,
}

#[derive(Debug)]
pub(super) struct Node<'a> {
    pub at: Token,
    pub form: Form<'a>,
}

type Child<'a> = Box<Node<'a>>;

#[derive(Debug)]
pub(super) enum Form<'a> {
    Number(i64),
    Text(Rc<[u8]>),
    Name(&'a str),
    /// A type where a macro or `sizeof` takes one.
    Type(Type<'a>),
    Unary(&'static str, Child<'a>),
    Binary(&'static str, Child<'a>, Child<'a>),
    /// With the operator of `+=` and the like.
    Assign(Option<&'static str>, Child<'a>, Child<'a>),
    /// `x++` and `x--`.
    After(i64, Child<'a>),
    Conditional(Child<'a>, Child<'a>, Child<'a>),
    Call(Child<'a>, Vec<Node<'a>>),
    Member(Child<'a>, &'a str),
    Cast(Type<'a>, Child<'a>),
    /// `(u8[]){1, 2}`.
    Literal(Type<'a>, Child<'a>),
    /// An initialiser in braces.
    List(Vec<(Vec<Designator<'a>>, Node<'a>)>),
    /// `({ .. })`.
    Block(Vec<Statement<'a>>),
}

#[derive(Debug)]
pub(super) enum Designator<'a> {
    Field(&'a str),
    Index(Node<'a>),
}

#[derive(Debug)]
pub(super) struct Variable<'a> {
    pub name: Token,
    pub kind: Type<'a>,
    pub value: Option<Node<'a>>,
}

#[derive(Debug)]
pub(super) enum Statement<'a> {
    Expression(Node<'a>),
    Declaration(Vec<Variable<'a>>),
    Block(Token, Vec<Self>),
    If(Node<'a>, Box<Self>, Option<Box<Self>>),
    Loop(Box<Loop<'a>>),
    Switch(Node<'a>, Vec<Self>),
    /// `None` is `default`.
    Case(Option<Node<'a>>),
    Label(&'a str),
    Goto(&'a str),
    Break,
    Continue,
    Return(Option<Node<'a>>),
}

#[derive(Debug)]
pub(super) struct Loop<'a> {
    pub at: Token,
    pub condition: Option<Node<'a>>,
    /// True for `do`.
    pub runs_once: bool,
    pub step: Option<Node<'a>>,
    pub body: Statement<'a>,
}
