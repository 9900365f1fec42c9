//! What CIF has in place of the signs and words of C, Python, mathematics and state diagrams.

/// Signs of other languages, each with the advice for it. Of two that start alike, the longer comes first.
const SIGNS: [(&str, &str); 31] = [
    ("==", "write `=` to compare"),
    ("<>", "write `!=`"),
    ("~=", "write `!=`"),
    ("/=", "write `!=`"),
    ("≠", "write `!=`"),
    ("=<", "write `<=`"),
    ("≤", "write `<=`"),
    ("≥", "write `>=`"),
    ("&", "write `and`"),
    ("∧", "write `and`"),
    ("|", "write `or`"),
    ("∨", "write `or`"),
    ("¬", "write `not`"),
    ("^", "write `!=` for an exclusive or, or `pow(x, y)` for a power"),
    ("%", "write `mod`"),
    ("#", "a comment starts with `//`"),
    ("++", INCREMENT),
    ("+=", INCREMENT),
    ("--", DECREMENT),
    ("-=", DECREMENT),
    ("*=", "write the new value out, as in `x := 2 * x`"),
    ("<-", "write `:=` to assign"),
    ("←", "write `:=` to assign"),
    ("->", ARROW),
    ("→", ARROW),
    ("⇒", "write `=>`"),
    ("“", QUOTES),
    ("”", QUOTES),
    ("‘", QUOTES),
    ("’", QUOTES),
    ("−", "write `-`"),
];
const INCREMENT: &str = "write the new value out, as in `x := x + 1`";
const DECREMENT: &str = "write the new value out, as in `x := x - 1`";
const ARROW: &str = "write `goto` before the target of an edge, or `=>` for an implication";
pub(crate) const QUOTES: &str = "a string is written between straight double quotes";

/// Words of other languages in lower case, each with the one of CIF.
const WORDS: [(&str, &str); 21] = [
    ("boolean", "bool"),
    ("integer", "int"),
    ("var", "disc"),
    ("variable", "disc"),
    ("let", "disc"),
    ("state", "location"),
    ("transition", "edge"),
    ("init", "initial"),
    ("final", "marked"),
    ("accepting", "marked"),
    ("guard", "when"),
    ("to", "goto"),
    ("elseif", "elif"),
    ("elsif", "elif"),
    ("endif", "end"),
    ("xor", "!="),
    ("implies", "=>"),
    ("requires", "needs"),
    ("spec", "requirement"),
    ("specification", "requirement"),
    ("include", "import"),
];

/// The advice for the sign that `text` starts with, if it is one of another language.
pub(crate) fn of_sign(text: &str) -> Option<&'static str> {
    SIGNS.iter().find(|(sign, _)| text.starts_with(sign)).map(|&(_, advice)| advice)
}

/// The one of `keywords` that `word` stands for in another language or another case, or nearly is.
pub(crate) fn of_word(word: &str, keywords: &[&'static str]) -> Option<&'static str> {
    let word = word.to_lowercase();
    let known = WORDS.iter().find(|(other, own)| *other == word && keywords.contains(own));
    known.map(|&(_, own)| own).or_else(|| nearest(&word, keywords.iter().copied()))
}

/// The one of the `known` names that `name` may be a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distance =
        |other: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
    let close = known
        .filter(|other| other.len().abs_diff(name.len()) <= 3)
        .map(|other| (distance(other), other));
    close
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| distance <= name.len().div_ceil(3))
        .map(|(_, other)| other)
}
