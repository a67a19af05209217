//! Finds the object in a grey or coloured image.

pub mod channel;
