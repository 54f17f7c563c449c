#[macro_use]
mod base;
mod calc;
mod design;
mod engine;
mod facts;
mod geometry;
mod standard;
mod ifc;
mod model;
mod network;
mod units;
