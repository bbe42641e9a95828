//! The oracle of 0-1 programs against brute force and against CBC.

mod cases;
mod draw;
mod optima;
