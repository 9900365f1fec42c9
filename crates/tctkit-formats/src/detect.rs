//! Recognises a file by its content.

use crate::text::{after_phrase, plain_spaces, refuse_hidden_lines};
use crate::{
    Cause, Document, Format, Neighbours, Place, ReadError, ads, cif, classic, decode_text, json,
    named, pitct, printout,
};

/// Reads an automaton or control data in any format. The file's name plays no part.
///
/// Memory is in proportion to `bytes`, whatever sizes they declare.
///
/// # Errors
///
/// The bytes are in no known format, or are broken. The error has the place and the cause.
pub fn read(bytes: &[u8]) -> Result<Document, ReadError> {
    read_beside(bytes, &mut Neighbours::default())
}

/// [`read`] for a file that may refer to its `neighbours`. One that is called `.cif` and is in no other
/// format is read as CIF, which says what is wrong with its first words.
///
/// # Errors
///
/// As for [`read`], or a neighbour could not be loaded.
pub fn read_beside(bytes: &[u8], neighbours: &mut Neighbours) -> Result<Document, ReadError> {
    if pitct::recognises(bytes) {
        return pitct::read(bytes);
    }
    if classic::recognises(bytes) {
        return classic::read(bytes);
    }
    let text = decode_text(bytes)?;
    let spaced = plain_spaces(&text.content);
    let format = match text_format(&spaced) {
        Err(Cause::Unrecognized) if neighbours.name.to_lowercase().ends_with(".cif") => Format::Cif,
        format => format.map_err(|cause| cause.at(Place::File))?,
    };
    match format {
        Format::Ads => refuse_hidden_lines(&text.content, "#")?,
        Format::Gen => refuse_hidden_lines(&text.content, "%")?,
        _ => {}
    }
    let mut document = match format {
        // Its names are ASCII, so the encoding cannot change the model.
        Format::Cif => return cif::read(&text.content, neighbours),
        Format::Ads => return ads::read(&text),
        Format::Pds => return printout::read_pds(&spaced),
        Format::Pdt => return printout::read_pdt(&spaced),
        Format::Json => json::read(&text.content)?,
        Format::Gen => named::faudes::read(&spaced)?,
        Format::Fsm => named::desuma::read(&spaced)?,
        Format::Fm => named::grail::read(&spaced)?,
        Format::Wmod => named::waters::read(&text.content, neighbours)?,
        Format::Xml => named::supremica::read(&text.content)?,
        Format::Xmd => named::ides::read(&text.content)?,
        Format::Des | Format::Des32 | Format::Pitct | Format::Dot | Format::Svg => {
            return Err(Cause::Unrecognized.at(Place::File));
        }
    };
    // libFAUDES allows only ASCII outside comments.
    if document.format != Format::Gen {
        document.notes.extend(text.guess_note());
    }
    Ok(document)
}

fn text_format(text: &str) -> Result<Format, Cause> {
    /// How many lines of titles may stand above the line that gives a format away.
    const TITLE_LINES: usize = 40;
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    // A printout starts with a name, which may look like anything, so the line after it decides.
    if let [title, second] = lines.clone().take(2).collect::<Vec<_>>()[..] {
        if printout::is_pds_title(title) && after_phrase(second, "marker states :").is_some() {
            return Ok(Format::Pds);
        }
        if after_phrase(second, printout::PDT_PREAMBLE).is_some() {
            return Ok(Format::Pdt);
        }
    }
    let Some(first) = lines.clone().find(|line| !line.starts_with('%')) else {
        return Err(Cause::Unsupported("the file is empty".into()));
    };
    let head = lines.clone().filter(|line| !line.starts_with('#')).take(TITLE_LINES);
    if first.starts_with('<') {
        match root_element(text).as_deref() {
            Some("Module") => return Ok(Format::Wmod),
            Some("model") if text.contains("<data") => return Ok(Format::Xmd),
            _ => {}
        }
        if !first.starts_with("<Generator") && text.contains("<Automat") {
            return Ok(Format::Xml);
        }
        if text.contains("<Generator") {
            return Ok(Format::Gen);
        }
    }
    if head.clone().any(|line| after_phrase(line, "state size").is_some()) {
        return Ok(Format::Ads);
    }
    // An ADS file may be called `plant`, but then it has the phrases of one.
    let is_typed = head.clone().any(|line| after_phrase(line, "marker states :").is_some());
    if !is_typed && tctkit_cif::recognises(text) {
        return Ok(Format::Cif);
    }
    if first.starts_with('{') && text.contains("[\"transitions\"] =") {
        let cause = "this is an .nza file of Nadzoru; export it there as IDES's .xmd";
        return Err(Cause::Unsupported(cause.into()));
    }
    if first.starts_with('{') {
        return Ok(Format::Json);
    }
    if lines.clone().take(TITLE_LINES).any(printout::is_pds_title) {
        return Ok(Format::Pds);
    }
    if head.clone().any(|line| after_phrase(line, "control data").is_some()) {
        return Ok(Format::Pdt);
    }
    if is_typed {
        return Ok(Format::Ads);
    }
    if first.bytes().all(|byte| byte.is_ascii_digit()) && named::desuma::recognises(text) {
        return Ok(Format::Fsm);
    }
    if named::grail::recognises(text) {
        return Ok(Format::Fm);
    }
    // libFAUDES ignores any text before the generator.
    if lines.clone().any(|line| line.starts_with("<Generator")) && text.contains("</Generator>") {
        return Ok(Format::Gen);
    }
    Err(Cause::Unrecognized)
}

/// The name of the root element of the XML `text`, without any namespace prefix.
fn root_element(text: &str) -> Option<String> {
    use quick_xml::events::Event;
    let mut xml = quick_xml::Reader::from_str(text);
    loop {
        match xml.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                return Some(root.local_name().as_ref().to_owned());
            }
            Ok(Event::Eof) | Err(_) => return None,
            Ok(_) => {}
        }
    }
}
