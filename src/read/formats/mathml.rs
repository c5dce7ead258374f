//! MathML, as the TeX that it carries, or else turned into TeX.

use crate::read::excerpt::Excerpt;

struct OpenTag {
    /// What stands between its children, if they are arguments and so need braces.
    separator: Option<&'static str>,
    children: usize,
    closer: &'static str,
    is_argument: bool,
}

pub struct MathMl {
    pub is_inline: bool,
    alternative: Option<Excerpt>,
    annotation: Excerpt,
    translation: Excerpt,
    open: Vec<OpenTag>,
    /// The depth at which the open annotation began.
    annotation_depth: Option<usize>,
}

impl MathMl {
    pub fn new(alternative: Option<Excerpt>, is_inline: bool) -> Self {
        let (annotation, translation) = Default::default();
        Self {
            is_inline,
            alternative,
            annotation,
            translation,
            open: Vec::new(),
            annotation_depth: None,
        }
    }

    /// Where text goes.
    pub fn text(&mut self) -> &mut Excerpt {
        if self.annotation_depth.is_some() { &mut self.annotation } else { &mut self.translation }
    }

    pub fn start(&mut self, name: &str, encoding: Option<&str>, origin: usize) {
        let (opener, separator, closer) = match name {
            "mfrac" => ("\\frac", Some(""), ""),
            "msup" | "mover" => ("", Some("^"), ""),
            "msub" | "munder" | "msubsup" | "munderover" => ("", Some("_"), ""),
            "mroot" => ("\\root", Some(""), ""),
            "msqrt" => ("\\sqrt{", None, "}"),
            "mfenced" => ("(", None, ")"),
            "mtext" => ("\\text{", None, "}"),
            "mphantom" => ("\\phantom{", None, "}"),
            "mtr" | "mlabeledtr" => ("", None, "\\\\"),
            "mtd" => ("", None, "&"),
            _ => ("", None, "\n"),
        };
        let mut argument_start = None;
        if let Some(parent) = self.open.last_mut() {
            argument_start =
                parent.separator.map(|separator| if parent.children > 0 { separator } else { "" });
            parent.children += 1;
        }
        if let Some(separator) = argument_start {
            self.text().insert(&format!("{separator}{{"), origin);
        }
        self.text().insert(opener, origin);
        if name == "annotation" && encoding.is_some_and(|kind| kind.to_lowercase().contains("tex"))
        {
            self.annotation_depth = Some(self.open.len());
        }
        self.open.push(OpenTag {
            separator,
            children: 0,
            closer,
            is_argument: argument_start.is_some(),
        });
    }

    pub fn end(&mut self, origin: usize) {
        let Some(element) = self.open.pop() else { return };
        self.annotation_depth = self.annotation_depth.filter(|&depth| depth < self.open.len());
        self.text().insert(element.closer, origin);
        self.text().insert(if element.is_argument { "}" } else { "" }, origin);
    }

    /// The TeX, and the translation if that was not used.
    pub fn finish(self) -> (Excerpt, Option<Excerpt>) {
        let annotation = Some(self.annotation).filter(|annotation| !annotation.is_empty());
        match self.alternative.or(annotation) {
            Some(tex) => (tex, Some(self.translation)),
            None => (self.translation, None),
        }
    }
}
