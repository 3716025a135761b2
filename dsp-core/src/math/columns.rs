//! Several values of one type, stored field by field.
//!
//! A loop that gets each, works on it without a branch, and sets it again compiles to vector
//! instructions. So a formula that is written for one value serves for all at once.

use bytemuck::{Pod, Zeroable};
use core::marker::PhantomData;

/// As many as one AVX2 register holds.
pub(crate) const ROWS: usize = 8;
const MOST_FIELDS: usize = 16;

/// [`ROWS`] of a `T` that holds nothing but `f32`.
#[derive(Zeroable)]
#[repr(align(32))]
pub(crate) struct Columns<T> {
    fields: [[f32; ROWS]; MOST_FIELDS],
    of: PhantomData<T>,
}

#[inline(always)]
fn fields<T: Pod>(value: &mut T) -> &mut [f32] {
    const { assert!(size_of::<T>() <= size_of::<[f32; MOST_FIELDS]>()) };
    bytemuck::cast_slice_mut(core::slice::from_mut(value))
}

impl<T: Pod> Columns<T> {
    #[inline(always)]
    pub(crate) fn get(&self, row: usize) -> T {
        let mut value = T::zeroed();
        for (field, column) in fields(&mut value).iter_mut().zip(&self.fields) {
            *field = column[row % ROWS];
        }
        value
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, row: usize, mut value: T) {
        for (field, column) in fields(&mut value).iter().zip(&mut self.fields) {
            column[row % ROWS] = *field;
        }
    }
}
