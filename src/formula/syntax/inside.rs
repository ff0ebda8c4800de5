//! `inside(NAME)`, whose argument is a name and not a formula.

use super::lexer::{Lexer, TokenKind};
use super::{Reading, refuse};
use crate::formula::Variable;
use crate::formula::graph::Graph;
use crate::formula::operation::{Binary, Id, Node};

const QUOTES: &str = "\"'‘’“”";

/// Knows the regions of a domain.
pub trait RegionNames: std::fmt::Debug {
    /// The values of `Variable::Region` that carry a name, or a message for the user.
    fn find(&self, name: &str) -> Result<Vec<u16>, String>;
}

impl Lexer<'_> {
    /// Reads `(NAME)` after the word, which began at `start`. The token holds where the name is written.
    pub(super) fn inside(&mut self, start: usize) -> Reading<()> {
        self.take_while(char::is_whitespace);
        let is_open = self.eat("( [");
        self.take_while(char::is_whitespace);
        let is_quoted = QUOTES.contains(self.at(self.position));
        self.position += usize::from(is_quoted);
        let first = self.position;
        self.take_while(if is_quoted {
            |c| !QUOTES.contains(c)
        } else {
            |c| c.is_alphanumeric() || "_-. ".contains(c)
        });
        let end = self.position;
        self.position = (end + usize::from(is_quoted)).min(self.text.len());
        self.take_while(char::is_whitespace);
        if !(is_open && end > first && self.eat(") ]")) {
            return refuse(
                start,
                "inside takes the name of one region, as in inside(clay) or inside('top soil')",
            );
        }
        self.push(TokenKind::Inside(first, end), start);
        Ok(())
    }
}

/// 1 in these regions, and 0 in all others.
pub(super) fn lower(graph: &mut Graph, regions: &[u16]) -> Id {
    let (region, one) = (graph.intern(Node::Variable(Variable::Region)), graph.constant(1.0));
    let mut tests = regions.iter().map(|&number| graph.with_number(number.into(), Binary::Equal, region));
    let (first, others): (_, Vec<Id>) = (tests.next(), tests.collect());
    let first = first.unwrap_or_else(|| graph.constant(0.0));
    others.into_iter().fold(first, |rest, test| graph.select(test, one, rest))
}
