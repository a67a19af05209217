mod accuracy;
mod cases;
mod properties;
