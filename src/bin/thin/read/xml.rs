//! XML as a flat list of elements, which is all that sidecars and OME descriptions need.

use anyhow::Result;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

pub struct Element {
    /// The element's name, without any namespace.
    pub name: String,
    /// How deeply the element is nested. The root has depth 0.
    pub depth: usize,
    pub attributes: Vec<(String, String)>,
    /// The text that comes before the element's first child.
    pub text: String,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| &**value)
    }

    fn new(start: &BytesStart<'_>, depth: usize) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.push((attribute.key.0.to_owned(), value.into_owned()));
        }
        let name = start.local_name().into_inner().to_owned();
        Ok(Self { name, depth, attributes, text: String::new() })
    }
}

/// Returns the elements that have one of the `wanted` names, in the order of their start tags.
pub fn elements(xml: &str, wanted: &[&str]) -> Result<Vec<Element>> {
    let mut reader = Reader::from_str(xml);
    let mut elements = Vec::<Element>::new();
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0_usize;
    let mut takes_text = false;
    loop {
        let text = match reader.read_event()? {
            Event::Start(start) => {
                takes_text = wanted.contains(&start.local_name().into_inner());
                if takes_text {
                    elements.push(Element::new(&start, depth)?);
                }
                depth += 1;
                continue;
            }
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                takes_text = false;
                continue;
            }
            Event::Text(text) if takes_text => text.xml10_content().into_owned(),
            Event::GeneralRef(name) if takes_text => {
                escape::unescape(&format!("&{};", name.xml10_content()))?.into_owned()
            }
            Event::Eof => return Ok(elements),
            _ => continue,
        };
        if let Some(element) = elements.last_mut() {
            element.text += &text;
        }
    }
}
