//! `Debug` for the types that cannot derive it.

/// Implements `Debug` with only the named fields. The others are functions, or too large to print.
macro_rules! debug_with {
    ($name:ident $(<$parameter:tt>)? { $($field:ident),* }) => {
        impl$(<$parameter>)? std::fmt::Debug for $name$(<$parameter>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name))
                    $(.field(stringify!($field), &self.$field))*
                    .finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use debug_with;
