//! The types of number that a program's own image may have.

/// A type of number that an [`Image`](crate::Image) can be made from: an integer of 8 to 64 bits,
/// or a float. White is the highest integer of the type, or 1 for a float.
pub trait Sample: sealed::Number {}

pub(super) mod sealed {
    pub trait Number: Copy {
        const WHITE: f64;
        const BITS: usize = 8 * size_of::<Self>();
        const KIND: Kind;

        fn to_f64(self) -> f64;
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Kind {
        Unsigned,
        Signed,
        Float,
    }
}

macro_rules! sample {
    ($type:ty, $kind:ident, $white:expr) => {
        impl Sample for $type {}

        impl sealed::Number for $type {
            const WHITE: f64 = $white as f64;
            const KIND: sealed::Kind = sealed::Kind::$kind;

            #[inline]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    };
}

sample!(u8, Unsigned, u8::MAX);
sample!(u16, Unsigned, u16::MAX);
sample!(u32, Unsigned, u32::MAX);
sample!(u64, Unsigned, u64::MAX);
sample!(i8, Signed, i8::MAX);
sample!(i16, Signed, i16::MAX);
sample!(i32, Signed, i32::MAX);
sample!(i64, Signed, i64::MAX);
sample!(f32, Float, 1);
sample!(f64, Float, 1);
