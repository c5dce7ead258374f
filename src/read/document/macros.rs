//! Drops TeX's comments and layout, and expands the simple macros that a document defines for itself.

use std::collections::HashMap;

use crate::read::excerpt::Excerpt;
use crate::read::marks;

/// Expansion may write this many characters, and more in proportion to the document.
const BASE_BUDGET: usize = 1 << 20;
const BUDGET_PER_BYTE: usize = 16;

/// What one call costs at least, so that an empty macro cannot call itself for long.
const COST_OF_A_CALL: usize = 16;

const LONGEST_INDENTATION: usize = 200;

/// Commands of layout: how many arguments are dropped, and whether one more is kept.
const LAYOUT: [(&str, usize, bool); 6] = [
    ("shoveleft shoveright lefteqn smash mathclap mathllap mathrlap llap rlap", 0, true),
    ("makebox mathmakebox framebox", 0, true),
    ("parbox raisebox scalebox colorbox", 1, true),
    ("multicolumn resizebox", 2, true),
    ("cline cmidrule", 1, false),
    ("rule setlength addtolength", 2, false),
];

/// A box that is longer than this holds more than a part of a formula, and is left as it is.
const LONGEST_PLACED: usize = 1000;

/// Commands that a length follows, with no braces.
const SPACING: [&str; 5] = ["hskip", "vskip", "mskip", "kern", "mkern"];

/// A character, and its origin.
type Letter = (char, usize);

#[derive(Clone, Default)]
struct Definition {
    parameters: u32,
    /// The first parameter's value, if it is optional.
    default: Option<Vec<Letter>>,
    body: Vec<Letter>,
    /// Whether the body is final, as when `\let` keeps a built-in command under another name.
    is_expanded: bool,
    is_used: bool,
}

pub struct Macros {
    definitions: HashMap<String, Definition>,
    /// Bodies that no call has put into the text.
    unused: Vec<Vec<Letter>>,
    budget: Option<usize>,
    problems: Vec<(usize, String)>,
}

/// What is still to be read: expansions first, and then the rest of the text.
struct Unread<'a> {
    text: &'a Excerpt,
    position: usize,
    /// In reverse.
    pending: Vec<Letter>,
}

impl Unread<'_> {
    fn peek(&self) -> Option<char> {
        let pending = self.pending.last().map(|letter| letter.0);
        pending.or_else(|| self.text.text()[self.position..].chars().next())
    }

    fn next(&mut self) -> Option<Letter> {
        self.pending.pop().or_else(|| {
            let letter = (self.peek()?, self.text.origin(self.position));
            self.position += letter.0.len_utf8();
            Some(letter)
        })
    }

    fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<Letter> {
        self.peek().filter(|&next| wanted(next)).and_then(|_| self.next())
    }

    /// Whether this many groups in braces come next, with only options between them, and soon end.
    fn has_short_groups(&self, count: usize) -> bool {
        let pending = self.pending.iter().rev().map(|letter| letter.0);
        let (mut depth, mut closed, mut is_in_option) = (0, 0, false);
        for next in pending.chain(self.text.text()[self.position..].chars()).take(LONGEST_PLACED) {
            match next {
                '{' => depth += 1,
                '}' if depth > 0 => {
                    depth -= 1;
                    closed += usize::from(depth == 0 && !is_in_option);
                }
                '[' | ']' if depth == 0 => is_in_option = next == '[',
                _ if depth > 0 || is_in_option || next == ' ' => {}
                _ => return false,
            }
            if closed == count {
                return true;
            }
        }
        false
    }

    fn skip_spaces(&mut self) {
        while self.next_if(char::is_whitespace).is_some() {}
    }

    fn skip_comment(&mut self) {
        while self.next_if(|next| next != '\n').is_some() {}
    }

    /// What follows a backslash.
    fn command(&mut self) -> Vec<Letter> {
        let name: Vec<_> =
            std::iter::from_fn(|| self.next_if(|c| c.is_ascii_alphabetic())).collect();
        if name.is_empty() { Vec::from_iter(self.next()) } else { name }
    }

    /// The text up to `closer`, outside any braces; none if the input ends first.
    fn until(&mut self, closer: char) -> Option<Vec<Letter>> {
        let (mut letters, mut depth) = (Vec::new(), 0);
        loop {
            match self.next()? {
                (next, _) if next == closer && depth <= 0 => return Some(letters),
                ('%', _) => self.skip_comment(),
                letter @ ('\\', _) => letters.extend([letter, self.next()?]),
                letter => {
                    depth += i32::from(letter.0 == '{') - i32::from(letter.0 == '}');
                    letters.push(letter);
                }
            }
        }
    }

    /// A group without its braces, a command, or one character.
    fn argument(&mut self) -> Option<Vec<Letter>> {
        self.skip_spaces();
        match self.next()? {
            ('{', _) => self.until('}'),
            ('%', _) => {
                self.skip_comment();
                self.skip_spaces();
                self.next_if(|next| next == '{').map_or(Some(Vec::new()), |_| self.until('}'))
            }
            backslash @ ('\\', _) => Some([vec![backslash], self.command()].concat()),
            letter => Some(vec![letter]),
        }
    }

    /// The outer none if the bracket is never closed, and the inner if there is none.
    fn optional(&mut self) -> Option<Option<Vec<Letter>>> {
        while self.next_if(|next| next == ' ').is_some() {}
        self.next_if(|next| next == '[').map_or(Some(None), |_| self.until(']').map(Some))
    }
}

fn spelled(letters: &[Letter]) -> String {
    letters.iter().map(|letter| letter.0).collect()
}

fn write(letters: &[Letter], into: &mut Excerpt) {
    for &(character, origin) in letters {
        into.copy_character(character, origin);
    }
}

/// Keeps a command at the end of `letters` from running into the letter after it.
fn close_command(letters: &mut Vec<Letter>) {
    let name = letters.iter().rev().take_while(|letter| letter.0.is_ascii_alphabetic()).count();
    if let Some(&('\\', origin)) = letters.iter().rev().nth(name).filter(|_| name > 0) {
        letters.push((' ', origin));
    }
}

impl Macros {
    /// For a document of `length` bytes.
    pub fn new(length: usize) -> Self {
        let budget = Some(BASE_BUDGET + BUDGET_PER_BYTE * length);
        Self { definitions: HashMap::new(), unused: Vec::new(), budget, problems: Vec::new() }
    }

    /// The bodies with an arctangent that were never used, and the problems with their origins.
    pub fn finish(mut self) -> (Vec<Excerpt>, Vec<(usize, String)>) {
        let never_called = self.definitions.into_values().filter(|definition| !definition.is_used);
        self.unused.extend(never_called.map(|definition| definition.body));
        self.unused.sort_by_key(|body| body.first().map(|letter| letter.1));
        let excerpt = |body: &Vec<Letter>| {
            let mut text = Excerpt::default();
            write(body, &mut text);
            marks::has_arctangent(text.text()).then_some(text)
        };
        (self.unused.iter().filter_map(excerpt).collect(), self.problems)
    }

    pub fn expand(&mut self, text: &Excerpt) -> Excerpt {
        let mut input = Unread { text, position: 0, pending: Vec::new() };
        let mut output = Excerpt::default();
        loop {
            if input.pending.is_empty() {
                let rest = &text.text().as_bytes()[input.position..];
                let end = input.position + memchr::memchr2(b'\\', b'%', rest).unwrap_or(rest.len());
                output.append(text, input.position..end);
                input.position = end;
            }
            match input.next() {
                None => return output,
                Some(('%', _)) => {
                    input.skip_comment();
                    // A line that is only a comment must not become the end of a paragraph.
                    let mut last = output.text().bytes().rev().take(LONGEST_INDENTATION);
                    if last.find(|byte| !b" \t".contains(byte)).is_none_or(|byte| byte == b'\n') {
                        input.next();
                    }
                }
                Some(backslash @ ('\\', origin)) => {
                    let command = input.command();
                    let name = spelled(&command);
                    match self.run(&name, origin, &mut input, &mut output) {
                        Some(true) => {}
                        Some(false) => write(&[vec![backslash], command].concat(), &mut output),
                        None => {
                            let cause =
                                format!("an argument of `\\{name}` is missing or never closed");
                            self.problems.push((origin, cause));
                        }
                    }
                }
                Some(letter) => write(&[letter], &mut output),
            }
        }
    }

    /// Whether the command is one to carry out; none if its arguments are broken.
    fn run(
        &mut self,
        name: &str,
        origin: usize,
        input: &mut Unread<'_>,
        output: &mut Excerpt,
    ) -> Option<bool> {
        match name {
            "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand" => {
                let target = Self::target(input)?;
                let count = input.optional()?.map(|count| spelled(&count).trim().parse());
                let parameters = count.unwrap_or(Ok(0)).unwrap_or(0).min(9);
                let (default, body) = (input.optional()?, input.argument()?);
                if name == "providecommand" && self.definitions.contains_key(&target) {
                    self.unused.push(body);
                } else {
                    self.define(
                        target,
                        Definition { parameters, default, body, ..Definition::default() },
                    );
                }
            }
            "def" | "gdef" => {
                let target = Self::target(input)?;
                let pattern = spelled(&input.until('{')?);
                let (body, pattern) = (input.until('}')?, pattern.trim());
                // Delimited parameters are past what is simple.
                if "#1#2#3#4#5#6#7#8#9".starts_with(pattern) {
                    let parameters = pattern.len() as u32 / 2;
                    self.define(target, Definition { parameters, body, ..Definition::default() });
                } else {
                    self.unused.push(body);
                }
            }
            "DeclareMathOperator" => {
                let (target, mut body) = (Self::target(input)?, input.argument()?);
                body.splice(0..0, "\\operatorname{".chars().map(|character| (character, origin)));
                body.push(('}', origin));
                self.define(
                    target,
                    Definition { body, is_expanded: true, ..Definition::default() },
                );
            }
            "let" => {
                let target = Self::target(input)?;
                while input.next_if(|next| next == ' ' || next == '=').is_some() {}
                let body = input.argument()?;
                let known = self.definitions.get(spelled(&body).trim_start_matches('\\')).cloned();
                let definition = known.unwrap_or(Definition {
                    body,
                    is_expanded: true,
                    ..Definition::default()
                });
                self.charge(definition.body.len(), origin, input);
                self.define(target, Definition { is_used: true, ..definition });
            }
            _ if self.budget.is_some() && self.definitions.contains_key(name) => {
                self.call(name, origin, input, output)?;
            }
            _ if SPACING.contains(&name) => {
                while input.next_if(|next| next.is_ascii_digit() || " .-".contains(next)).is_some()
                {
                }
                (0..2).for_each(|_| _ = input.next_if(|next| next.is_ascii_alphabetic()));
                input.pending.push((' ', origin));
            }
            _ => match LAYOUT.iter().find(|row| row.0.split(' ').any(|own| own == name)) {
                Some(&(_, dropped, keeps))
                    if input.has_short_groups(dropped + usize::from(keeps)) =>
                {
                    for _ in 0..dropped {
                        let argument = self.after_options(input)?;
                        self.unused.push(argument);
                    }
                    let kept = if keeps { self.after_options(input)? } else { Vec::new() };
                    input.pending.push((' ', origin));
                    input.pending.extend(kept.iter().rev());
                }
                _ => return Some(false),
            },
        }
        Some(true)
    }

    /// The next argument, without its braces. Options before it are set aside.
    fn after_options(&mut self, input: &mut Unread<'_>) -> Option<Vec<Letter>> {
        while let Some(option) = input.optional()? {
            self.unused.push(option);
        }
        input.argument()
    }

    /// The name that is being defined.
    fn target(input: &mut Unread<'_>) -> Option<String> {
        input.next_if(|next| next == '*');
        Some(spelled(&input.argument()?).trim().trim_start_matches('\\').to_owned())
    }

    fn define(&mut self, name: String, definition: Definition) {
        let replaced = self.budget.and_then(|_| self.definitions.insert(name, definition));
        self.unused.extend(replaced.filter(|old| !old.is_used).map(|old| old.body));
    }

    fn call(
        &mut self,
        name: &str,
        origin: usize,
        input: &mut Unread<'_>,
        output: &mut Excerpt,
    ) -> Option<()> {
        let definition = self.definitions.get_mut(name)?;
        definition.is_used = true;
        let mut arguments = Vec::new();
        for index in 0..definition.parameters {
            arguments.push(match definition.default.as_ref().filter(|_| index == 0) {
                Some(default) => input.optional()?.unwrap_or_else(|| default.clone()),
                None => input.argument()?,
            });
        }
        let (mut expansion, mut body) = (Vec::new(), definition.body.iter().peekable());
        let most = self.budget.unwrap_or(0);
        while let Some(&(character, _)) = body.next().filter(|_| expansion.len() <= most) {
            let index =
                body.peek().filter(|_| character == '#').and_then(|next| next.0.to_digit(10));
            match index.and_then(|index| arguments.get((index as usize).wrapping_sub(1))) {
                Some(argument) => {
                    body.next();
                    close_command(&mut expansion);
                    expansion.extend(argument);
                    close_command(&mut expansion);
                }
                None => expansion.push((character, origin)),
            }
        }
        close_command(&mut expansion);
        let read: usize = arguments.iter().map(Vec::len).sum::<usize>() + definition.body.len();
        if definition.is_expanded {
            write(&expansion, output);
        } else {
            input.pending.extend(expansion.iter().rev());
        }
        self.charge(expansion.len().max(read), origin, input);
        Some(())
    }

    fn charge(&mut self, length: usize, origin: usize, input: &mut Unread<'_>) {
        let Some(budget) = self.budget else { return };
        self.budget = budget.checked_sub(length + COST_OF_A_CALL);
        if self.budget.is_none() {
            input.pending.clear();
            let cause = format!(
                "macro expansion is past the limit of 1 MiB and {BUDGET_PER_BYTE} times the \
                 document; does a macro call itself?"
            );
            self.problems.push((origin, cause));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn macros_are_expanded_and_layout_is_dropped() {
        for (text, wanted) in [
            (r"\newcommand{\f}[2][1]{#1/#2}\f{5}+\f[2]{3}% remark", "1/5+2/3"),
            (r"\def\a#1{(#1)}\let\b\a\b2", "(2)"),
            (r"1\shoveright[2cm]{+2}\hskip 1.5em\multicolumn{2}{c}{+3}", "1+2+3"),
            (r"\rule[-1ex]{0pt}{3ex}1", "1"),
            (r"\parbox{2cm}{open", r"\parbox{2cm}{open"),
        ] {
            let expanded = Macros::new(text.len()).expand(&Excerpt::of(text, 0..text.len()));
            assert_eq!(expanded.text().replace(' ', ""), wanted);
        }
    }
}
