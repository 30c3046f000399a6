//! Macros that turn a listed signature into code that uses it.

/// A type has these traits and methods. `This` stands for it, and generics go in square brackets.
macro_rules! members {
    (@traits $type:ty [$($traits:tt)*] { $($methods:tt)* }) => {
        const _: () = {
            const fn has<T: $($traits)*>() {}
            has::<$type>();
        };
        members! { $type { $($methods)* } }
    };
    (@traits $type:ty [$($traits:tt)*] $next:tt $($rest:tt)*) => {
        members! { @traits $type [$($traits)* $next] $($rest)* }
    };
    ($type:ty { $($methods:tt)* }) => {
        const _: () = {
            type This = $type;
            calls! { This; $($methods)* }
        };
    };
    ($type:ty: $($rest:tt)*) => {
        members! { @traits $type [] $($rest)* }
    };
}

/// A module has these functions.
macro_rules! functions {
    ($module:path { $($functions:tt)* }) => {
        const _: () = {
            use $module as module;
            calls! { module; $($functions)* }
        };
    };
}

macro_rules! calls {
    ($owner:ident; $(
        fn $name:ident $([$($generics:tt)*])? ($($argument:ident: $type:ty),*) $(-> $result:ty)?;
    )*) => {$(
        fn $name<$($($generics)*)?>($($argument: $type),*) $(-> $result)? {
            $owner::$name($($argument),*)
        }
    )*};
}

/// A struct has these public fields, and no others unless `..` follows.
macro_rules! fields {
    ($type:ty { $($name:tt: $field:ty),* } $($others:tt)?) => {
        const _: fn($type) = |value| {
            type This = $type;
            let This { $($name: _,)* $($others)? } = value;
            $(let _: $field = value.$name;)*
        };
    };
}

/// An enum has these variants, and no others unless `_` follows.
macro_rules! variants {
    ($type:ty { $($variant:ident $({ $($name:tt: $field:ty),* })?),* } $($others:tt)?) => {
        const _: fn(&$type) = |value| {
            type This = $type;
            match value {
                $(This::$variant { $($($name: _),*)? } => {})*
                $($others => {})?
            }
            $($($(if let This::$variant { $name: field, .. } = value {
                let _: &$field = field;
            })*)?)*
        };
    };
}

/// These methods are all that an implementation of the trait needs.
macro_rules! implementable {
    ($trait:path { $(fn $name:ident $arguments:tt $(-> $result:ty)?;)* }) => {
        const _: () = {
            struct Own;
            impl $trait for Own {
                $(fn $name $arguments $(-> $result)? { unreachable!("nothing calls it") })*
            }
        };
    };
}

macro_rules! also_in_compiler {
    ($($($part:ident)::+),*) => {
        $(const _: fn(keyloom_compiler::$($part)::+) -> $($part)::+ = |same| same;)*
    };
}
