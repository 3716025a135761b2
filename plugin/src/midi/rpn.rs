//! Registered parameter numbers, each as its coarse and its fine half.

pub const BEND_RANGE: [u8; 2] = [0, 0];
pub const FINE_TUNING: [u8; 2] = [0, 1];
pub const COARSE_TUNING: [u8; 2] = [0, 2];
pub const TUNING_PROGRAM: [u8; 2] = [0, 3];
pub const TUNING_BANK: [u8; 2] = [0, 4];
/// MPE's configuration message.
pub const MPE_ZONE: [u8; 2] = [0, 6];
/// It stands for none.
pub const NULL: [u8; 2] = [127, 127];
