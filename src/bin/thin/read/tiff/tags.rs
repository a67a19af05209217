//! The tags of one directory, as plain values.

use anyhow::{Context, Result};
use tiff::decoder::IfdDecoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use crate::picture::{GeoTags, Metadata, Resolution, Unit};

pub struct Tags<'a>(pub IfdDecoder<'a>);

impl Tags<'_> {
    /// Empty if the tag is absent.
    pub fn numbers<T: TryFrom<u64>>(&mut self, tag: Tag) -> Result<Vec<T>> {
        let number = |value: Value| T::try_from(value.into_u64().ok()?).ok();
        let numbers: Option<_> = self.values(tag)?.into_iter().map(number).collect();
        numbers.with_context(|| format!("the tag {tag:?} has an impossible value"))
    }

    /// The first, if there are several.
    pub fn number(&mut self, tag: Tag) -> Result<Option<u32>> {
        Ok(self.numbers(tag)?.first().copied())
    }

    pub fn required(&mut self, tag: Tag) -> Result<usize> {
        let number = self.number(tag)?.filter(|&number| number > 0);
        Ok(number.with_context(|| format!("the tag {tag:?} is missing or 0"))? as usize)
    }

    pub fn text(&mut self, tag: Tag) -> Result<Option<String>> {
        Ok(self.0.find_tag(tag)?.map(Value::into_string).transpose()?)
    }

    pub fn metadata(&mut self) -> Result<Metadata> {
        let unit = Unit::from_tag(self.number(Tag::ResolutionUnit)?);
        let resolution =
            match (&self.reals(Tag::XResolution)?[..], &self.reals(Tag::YResolution)?[..]) {
                (&[x], &[y]) => Resolution::new(x, y, unit),
                _ => None,
            };
        let geo = GeoTags {
            pixel_scale: self.reals(Tag::ModelPixelScaleTag)?,
            tie_points: self.reals(Tag::ModelTiepointTag)?,
            transformation: self.reals(Tag::ModelTransformationTag)?,
            keys: self.numbers(Tag::GeoKeyDirectoryTag)?,
            doubles: self.reals(Tag::GeoDoubleParamsTag)?,
            // It only names things, and an old code page in it is no reason to refuse the image.
            text: self.text(Tag::GeoAsciiParamsTag).ok().flatten().unwrap_or_default(),
        };
        let geo = (geo != GeoTags::default()).then_some(geo);
        Ok(Metadata { orientation: self.number(Tag::Orientation)?.unwrap_or(1), resolution, geo })
    }

    fn reals(&mut self, tag: Tag) -> Result<Vec<f64>> {
        let real = |value| match value {
            Value::Double(value) => Some(value),
            Value::Float(value) => Some(value.into()),
            Value::Rational(top, bottom) => Some(f64::from(top) / f64::from(bottom)),
            other => other.into_u32().ok().map(f64::from),
        };
        Ok(self.values(tag)?.into_iter().filter_map(real).collect())
    }

    fn values(&mut self, tag: Tag) -> Result<Vec<Value>> {
        Ok(match self.0.find_tag(tag)? {
            Some(Value::List(values)) => values,
            single => single.into_iter().collect(),
        })
    }
}
