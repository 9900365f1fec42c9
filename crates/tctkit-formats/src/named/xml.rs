//! A walk over the elements of an XML file, for the formats of Supremica and IDES.

use crate::{Cause, ReadError};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event as Xml};
use std::borrow::Cow;

/// Is told of each element, by its name without a namespace prefix.
pub(super) trait Visitor {
    /// Files of automata are a few elements deep.
    const MAX_DEPTH: usize = 32;

    /// What comes next starts at this byte.
    fn reach(&mut self, _offset: usize) {}
    fn open(&mut self, element: &str, tag: &BytesStart) -> Result<(), Cause>;
    fn close(&mut self, element: &str) -> Result<(), Cause>;
    /// A piece of the text between tags.
    fn text(&mut self, _text: &str) {}
    /// The file has ended.
    fn end(&mut self) -> Result<(), Cause>;
}

pub(super) fn walk<V: Visitor>(text: &str, visitor: &mut V) -> Result<(), ReadError> {
    let mut xml = quick_xml::Reader::from_str(text);
    let mut depth = 0;
    loop {
        let start = xml.buffer_position() as usize;
        visitor.reach(start);
        let located = |cause: Cause| cause.at_offset(text, start);
        let step = match xml.read_event() {
            Err(error) => Err(malformed(&error)),
            Ok(Xml::Eof) if depth > 0 => Err(Cause::Truncated("its last closing tag")),
            Ok(Xml::Eof) => return visitor.end().map_err(located),
            Ok(Xml::DocType(doctype)) if doctype.contains("<!ENTITY") => {
                Err(Cause::Unsupported("XML that declares its own entities".into()))
            }
            Ok(Xml::Start(_)) if depth == V::MAX_DEPTH => {
                Err(Cause::Unsupported(format!("XML nested more than {} deep", V::MAX_DEPTH)))
            }
            Ok(Xml::Start(tag)) => {
                depth += 1;
                visitor.open(tag.local_name().as_ref(), &tag)
            }
            Ok(Xml::Empty(tag)) => {
                let element = tag.local_name();
                visitor.open(element.as_ref(), &tag).and_then(|()| visitor.close(element.as_ref()))
            }
            Ok(Xml::End(tag)) => {
                depth -= 1;
                visitor.close(tag.local_name().as_ref())
            }
            Ok(Xml::Text(piece)) => {
                visitor.text(&piece);
                Ok(())
            }
            Ok(Xml::CData(piece)) => {
                visitor.text(&piece);
                Ok(())
            }
            Ok(Xml::GeneralRef(entity)) => {
                let written = format!("&{};", &*entity);
                visitor.text(
                    &quick_xml::escape::unescape(&written).unwrap_or(Cow::Borrowed(&written)),
                );
                Ok(())
            }
            Ok(_) => Ok(()),
        };
        step.map_err(located)?;
    }
}

fn malformed(error: &dyn std::error::Error) -> Cause {
    Cause::expected(format!("well-formed XML: {error}"))
}

pub(super) fn attribute<'a>(tag: &'a BytesStart, key: &str) -> Result<Option<Cow<'a, str>>, Cause> {
    let Some(found) = tag.try_get_attribute(key).map_err(|error| malformed(&error))? else {
        return Ok(None);
    };
    found.normalized_value(XmlVersion::Implicit1_0).map(Some).map_err(|error| malformed(&error))
}

pub(super) fn required<'a>(tag: &'a BytesStart, key: &str) -> Result<Cow<'a, str>, Cause> {
    attribute(tag, key)?.ok_or_else(|| Cause::expected(format!("the attribute `{key}`")))
}

pub(super) fn flag(tag: &BytesStart, key: &str, default: bool) -> Result<bool, Cause> {
    attribute(tag, key)?.map_or(Ok(default), |value| truth(&value, key))
}

/// The `value` of the attribute `key`, as a truth value.
pub(super) fn truth(value: &str, key: &str) -> Result<bool, Cause> {
    match value {
        _ if value == "1" || value.eq_ignore_ascii_case("true") => Ok(true),
        _ if value == "0" || value.eq_ignore_ascii_case("false") => Ok(false),
        _ => Err(Cause::expected(format!("`true` or `false` for `{key}`"))),
    }
}
