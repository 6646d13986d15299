//! An LL(1) parser generator in a macro.

#![no_std]
