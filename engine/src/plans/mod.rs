//! The methods that span several workers. Each is generic over the problem.

pub mod extraction;
pub mod population;
pub mod proof;
